import { bytesOf } from "../../shared/blob.ts";

/** Each read of a blob is slow, however short, so many small members have to share one. */
const WINDOW_LENGTH = 1 << 20;

/** Little-endian fields, by their offset. */
export class Fields {
  readonly bytes: Uint8Array<ArrayBuffer>;
  readonly #view: DataView;

  constructor(bytes: Uint8Array<ArrayBuffer>) {
    this.bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  get length(): number {
    return this.bytes.length;
  }

  u16(at: number): number {
    return this.#view.getUint16(at, true);
  }

  u32(at: number): number {
    return this.#view.getUint32(at, true);
  }

  /** Inexact only far beyond the size of any file. */
  u64(at: number): number {
    return this.u32(at) + this.u32(at + 4) * 2 ** 32;
  }

  /** Whether a record of `length` bytes with this signature lies whole at `at`. */
  has(signature: number, length: number, at = 0): boolean {
    return at >= 0 && at + length <= this.length && this.u32(at) === signature;
  }
}

/** Reads parts of a blob, quickly if they come in order. */
export class BlobWindow {
  readonly #blob: Blob;
  #start = 0;
  #bytes = new Uint8Array();

  constructor(blob: Blob) {
    this.#blob = blob;
  }

  get size(): number {
    return this.#blob.size;
  }

  /** Shorter only at the blob's end. */
  async read(start: number, length: number): Promise<Fields> {
    const end = Math.min(start + length, this.size);
    if (start >= end) return new Fields(new Uint8Array());
    if (start < this.#start || end > this.#start + this.#bytes.length) {
      const windowEnd = Math.min(start + Math.max(length, WINDOW_LENGTH), this.size);
      this.#bytes = new Uint8Array(await bytesOf(this.#blob.slice(start, windowEnd)));
      this.#start = start;
    }
    return new Fields(this.#bytes.subarray(start - this.#start, end - this.#start));
  }
}
