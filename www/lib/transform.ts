type Bytes = Uint8Array<ArrayBuffer>;

/** Passes bytes through a stream. Piping would need `ReadableStream` and `WritableStream` as globals. */
export async function transform(
  input: Iterable<Bytes> | AsyncIterable<Bytes>,
  { readable, writable }: CompressionStream | DecompressionStream,
  take: (output: Bytes) => void,
): Promise<void> {
  const [writer, reader] = [writable.getWriter(), readable.getReader()];
  const feed = async () => {
    let writing: Promise<void> | undefined;
    // The next piece is made while the stream works on the last.
    for await (const piece of input) {
      await writing;
      // A failure reaches the reader too.
      writing = writer.write(piece).catch(() => {});
    }
    await writer.close();
  };
  const drain = async () => {
    for (let next = await reader.read(); !next.done; next = await reader.read()) take(next.value);
  };
  await Promise.all([feed(), drain()]);
}
