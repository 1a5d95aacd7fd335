/** Firefox reports a file that has gone as an abort, and reads one that has changed without a word. */
export async function bytesOf(blob: Blob): Promise<ArrayBuffer> {
  const bytes = await blob.arrayBuffer().catch((error: Error) => {
    if (error.name !== "AbortError") throw error;
  });
  if (bytes && bytes.byteLength === blob.size) return bytes;
  throw new DOMException("the file has changed", "NotReadableError");
}
