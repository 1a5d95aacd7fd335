type Bytes = Uint8Array<ArrayBuffer>;

const LINE_FEED = 10;

/** Reads a stream in which lines of text and runs of bytes take turns. */
export class LineReader {
  readonly #reader: ReadableStreamDefaultReader<Bytes> | undefined;
  #rest: Bytes = new Uint8Array();

  constructor(stream: Response["body"]) {
    this.#reader = stream?.getReader();
  }

  /** None at the end. */
  async line(): Promise<string | undefined> {
    const decoder = new TextDecoder();
    for (let text = ""; await this.#hasMore(); ) {
      const end = this.#rest.indexOf(LINE_FEED);
      text += decoder.decode(this.#cut(end < 0 ? Infinity : end + 1), { stream: true });
      if (end >= 0) return text;
    }
    return undefined;
  }

  async take(length: number, use: (bytes: Bytes) => void): Promise<void> {
    for (let left = length; left > 0 && (await this.#hasMore()); ) {
      const bytes = this.#cut(left);
      left -= bytes.length;
      use(bytes);
    }
  }

  async #hasMore(): Promise<boolean> {
    while (this.#rest.length === 0) {
      const next = await this.#reader?.read();
      if (!next?.value) return false;
      this.#rest = next.value;
    }
    return true;
  }

  #cut(length: number): Bytes {
    const bytes = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return bytes;
  }
}
