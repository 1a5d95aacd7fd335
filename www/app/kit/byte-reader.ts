type Bytes = Uint8Array<ArrayBuffer>;

const LINE_FEED = 10;

/** Reads bytes or lines from a stream of chunks, regardless of where the chunks are split. */
export class ByteReader {
  /** How many bytes have been read. */
  offset = 0;
  readonly #chunks: AsyncIterator<Bytes>;
  #unread: Bytes = new Uint8Array();

  constructor(chunks: AsyncIterable<Bytes>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** Passes the next `length` bytes to `use`, in pieces. Returns false if the chunks end first. */
  async take(length: number, use: (piece: Bytes) => void): Promise<boolean> {
    const end = this.offset + length;
    while (this.offset < end && (await this.#hasMore())) use(this.#consume(end - this.offset));
    return this.offset === end;
  }

  /** Reads `length` bytes, or fewer if the input ends first. */
  async bytes(length: number): Promise<Bytes> {
    const bytes = new Uint8Array(length);
    const start = this.offset;
    await this.take(length, (piece) => bytes.set(piece, this.offset - start - piece.length));
    return bytes.subarray(0, this.offset - start);
  }

  /** Reads a line of UTF-8, including its line feed. Returns undefined if the input ends first. */
  async line(): Promise<string | undefined> {
    const decoder = new TextDecoder();
    for (let text = ""; await this.#hasMore(); ) {
      const end = this.#unread.indexOf(LINE_FEED);
      text += decoder.decode(this.#consume(end < 0 ? Infinity : end + 1), { stream: true });
      if (end >= 0) return text;
    }
    return undefined;
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }

  async #hasMore(): Promise<boolean> {
    while (this.#unread.length === 0) {
      const { done, value } = await this.#chunks.next();
      if (done) return false;
      this.#unread = value;
    }
    return true;
  }

  #consume(length: number): Bytes {
    const piece = this.#unread.subarray(0, length);
    this.#unread = this.#unread.subarray(length);
    this.offset += piece.length;
    return piece;
  }
}
