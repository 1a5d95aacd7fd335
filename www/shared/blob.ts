/** Reads a blob whole. Firefox reports a deleted file as an abort, and a changed one not at all. */
export async function bytesOf(blob: Blob): Promise<ArrayBuffer> {
  const bytes = await blob.arrayBuffer().catch((error: Error) => {
    if (error.name !== "AbortError") throw error;
  });
  if (bytes && bytes.byteLength === blob.size) return bytes;
  throw new DOMException("the file has changed", "NotReadableError");
}

export async function startOf(blob: Blob, length: number): Promise<Uint8Array> {
  return new Uint8Array(await bytesOf(blob.slice(0, length)));
}

let isStoreWidened = false;

/** Chromium stores only 500 MB of blobs until one is made from a stream, which has it look for more room. */
export function widenBlobStore(): void {
  if (isStoreWidened) return;
  isStoreWidened = true;
  new Response(new Blob([" "]).stream()).blob().catch(() => {});
}
