/** The most that is held outside a blob, which a browser can keep on disk. */
const PART_LENGTH = 1 << 20;

/** Reads by length from pieces that are cut anywhere. A source that throws has ended. */
export class PieceReader {
  offset = 0;
  readonly #pieces: AsyncGenerator<Uint8Array>;
  #rest: Uint8Array = new Uint8Array();

  constructor(pieces: AsyncIterable<Uint8Array>, onError: (error: unknown) => void) {
    this.#pieces = (async function* () {
      try {
        yield* pieces;
      } catch (error) {
        onError(error);
      }
    })();
  }

  /** Shorter only at the end. It is a copy, so the source may use its buffer again. */
  async bytes(length: number): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = new Uint8Array(length);
    let filled = 0;
    while (filled < length) {
      if (this.#rest.length === 0) {
        const next = await this.#pieces.next();
        if (next.done) break;
        this.#rest = next.value;
      }
      const part = this.#rest.subarray(0, length - filled);
      bytes.set(part, filled);
      filled += part.length;
      this.#rest = this.#rest.subarray(part.length);
    }
    this.offset += filled;
    return bytes.subarray(0, filled);
  }

  /** None if the pieces end first. */
  async blob(length: number): Promise<Blob | undefined> {
    const parts: Blob[] = [];
    for (let left = length; left > 0; left -= PART_LENGTH) {
      const wanted = Math.min(left, PART_LENGTH);
      const part = await this.bytes(wanted);
      if (part.length < wanted) return undefined;
      parts.push(new Blob([part]));
    }
    return parts.length === 1 ? parts[0] : new Blob(parts);
  }

  async close(): Promise<void> {
    await this.#pieces.return(undefined);
  }
}
