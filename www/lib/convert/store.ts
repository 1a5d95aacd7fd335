import { joined } from "../bytes.ts";

/**
 * The JavaScript memory that the wasm uses for a conversion: the decoded frame, its drafts
 * (candidate encodings), and the output file so far. The wasm calls its methods by name.
 */
export class Store {
  #frame = new Uint8Array();
  #drafts: Uint8Array[][] = [];
  /** The output file so far: for each frame, the pieces of its encoded bytes. */
  #file: Uint8Array[][] = [];
  /**
   * The total bytes allocated for frames and drafts so far, including those that have been freed.
   */
  lent = 0;

  /** Allocates a new frame and discards the drafts. Returns false if there is not enough memory. */
  allocate(length: number): boolean {
    this.#drafts = [];
    this.lent += length;
    try {
      this.#frame = new Uint8Array(length);
      return true;
    } catch {
      return false;
    }
  }

  write(bytes: Uint8Array, offset: number): void {
    this.#frame.set(bytes, offset);
  }

  load(target: Uint8Array, offset: number): void {
    target.set(this.#frame.subarray(offset, offset + target.length));
  }

  append(bytes: Uint8Array, draft: number): void {
    this.lent += bytes.length;
    this.#drafts[draft] ??= [];
    this.#drafts[draft].push(bytes.slice());
  }

  /** Chooses the draft (candidate encoding) with this index, and appends it to the output file. */
  keepDraft(draft: number): void {
    this.#file.push(this.#drafts[draft] ?? []);
  }

  /** Adds the file's header before its frames, and its trailer after them. */
  enclose(head: Uint8Array, tail: Uint8Array): void {
    this.#file = [[head.slice()], ...this.#file, [tail.slice()]];
  }

  /** Returns the finished file, and starts an empty one. */
  takeFile(): Uint8Array<ArrayBuffer> {
    return joined(this.#file.splice(0).flat());
  }
}
