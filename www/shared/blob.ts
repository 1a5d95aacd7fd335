/** Reads a blob whole. Firefox reports a deleted file as an abort, and a changed one not at all. */
export async function bytesOf(blob: Blob): Promise<ArrayBuffer> {
  const bytes = await blob.arrayBuffer().catch((error: Error) => {
    if (error.name !== "AbortError") throw error;
  });
  if (bytes && bytes.byteLength === blob.size) return bytes;
  throw new DOMException("the file has changed", "NotReadableError");
}
