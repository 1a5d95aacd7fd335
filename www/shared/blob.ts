/**
 * Reads a whole blob. Throws a `NotReadableError` if its file has been deleted or changed. That
 * needs extra checks in Firefox, which reports a deleted file as an abort, and gives no error for a
 * changed file.
 */
export async function bytesOf(blob: Blob): Promise<ArrayBuffer> {
  const bytes = await blob.arrayBuffer().catch((error: Error) => {
    if (error.name !== "AbortError") throw error;
  });
  if (bytes && bytes.byteLength === blob.size) return bytes;
  throw new DOMException("the file has changed", "NotReadableError");
}

/**
 * Reads many small blobs in one read, which takes half the time of reading each. Returns an empty
 * map if any blob cannot be read.
 */
export async function bytesOfEach(blobs: Blob[]): Promise<Map<Blob, Uint8Array>> {
  const all = await bytesOf(new Blob(blobs)).catch(() => undefined);
  if (all?.byteLength !== blobs.reduce((sum, { size }) => sum + size, 0)) return new Map();
  let end = 0;
  return new Map(
    blobs.map((blob) => {
      end += blob.size;
      return [blob, new Uint8Array(all, end - blob.size, blob.size)];
    }),
  );
}

export async function startOf(blob: Blob, length: number): Promise<Uint8Array> {
  return new Uint8Array(await bytesOf(blob.slice(0, length)));
}

let isStoreWidened = false;

/**
 * Raises Chromium's limit on blob storage. Chromium stores only 500 MB of blobs at first, and looks
 * for more space only once a blob is made from a stream. So this makes one such blob.
 */
export function widenBlobStore(): void {
  if (isStoreWidened) return;
  isStoreWidened = true;
  new Response(new Blob([" "]).stream()).blob().catch(() => {});
}
