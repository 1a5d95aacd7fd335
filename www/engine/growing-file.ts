import { type GrowingReader, StreamState } from "../lib/internal.ts";
import { staysOnDisk } from "./blob-source.ts";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

interface FilePart {
  start: number;
  content: Blob | Uint8Array;
}

/** A file that arrives in parts. Any number of calls can read it while it grows. */
export class GrowingFile implements GrowingReader {
  size = 0;
  state: StreamState = StreamState.arriving;
  readonly #parts: FilePart[] = [];
  /** Caches the bytes of the last part that was read from a `Blob`. */
  #loaded: { blob: Blob; bytes: Uint8Array } | undefined;
  #change: Promise<void> | undefined;
  #resolveChange = () => {};

  /** Appends a part, or ends the file if none is given. */
  async append(part?: Blob): Promise<void> {
    if (part) {
      const end = this.size + part.size;
      const content = staysOnDisk(end) ? part : new Uint8Array(await part.arrayBuffer());
      this.#parts.push({ start: this.size, content });
      this.size = end;
    } else this.state = StreamState.ended;
    this.#change = undefined;
    this.#resolveChange();
  }

  change(): Promise<void> {
    this.#change ??= new Promise((resolve) => {
      this.#resolveChange = resolve;
    });
    return this.#change;
  }

  read(target: Uint8Array, offset: number): number {
    const part = this.#partAt(offset);
    if (!part) return 0;
    const at = offset - part.start;
    const bytes = this.#bytesOf(part).subarray(at, at + target.length);
    target.set(bytes);
    return bytes.length;
  }

  #partAt(offset: number): FilePart | undefined {
    let first = 0;
    let end = this.#parts.length;
    while (end - first > 1) {
      const middle = (first + end) >> 1;
      if ((this.#parts[middle]?.start ?? 0) <= offset) first = middle;
      else end = middle;
    }
    return this.#parts[first];
  }

  #bytesOf({ content: blob }: FilePart): Uint8Array {
    if (blob instanceof Uint8Array) return blob;
    if (this.#loaded?.blob !== blob) {
      this.#loaded = { blob, bytes: new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob)) };
    }
    return this.#loaded.bytes;
  }
}
