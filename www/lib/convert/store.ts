import { joined } from "../bytes.ts";

/** The memory that the wasm borrows for a conversion: one frame, its drafts, and the file so far. */
export class Store {
  #frame = new Uint8Array();
  #drafts: Uint8Array[][] = [];
  /** The pieces of each frame of the file that is being written. */
  #file: Uint8Array[][] = [];
  /** The bytes of every frame and draft so far. */
  lent = 0;

  /** Starts on a frame, and says whether there is room for it. */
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

  /** Adds the draft of this number to the file. */
  keepDraft(draft: number): void {
    this.#file.push(this.#drafts[draft] ?? []);
  }

  /** Puts bytes before and after the file's frames. */
  enclose(head: Uint8Array, tail: Uint8Array): void {
    this.#file = [[head.slice()], ...this.#file, [tail.slice()]];
  }

  /** Gives the file, and starts the next. */
  takeFile(): Uint8Array<ArrayBuffer> {
    return joined(this.#file.splice(0).flat());
  }
}
