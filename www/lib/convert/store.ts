/** The memory that the wasm borrows for a conversion: one frame, and the drafts that are written of it. */
export class Store {
  frame = new Uint8Array();
  drafts: Uint8Array[][] = [];
  /** The bytes of every frame and draft so far. */
  lent = 0;

  /** Starts on a frame, and says whether there is room for it. */
  allocate(length: number): boolean {
    this.drafts = [];
    this.lent += length;
    try {
      this.frame = new Uint8Array(length);
      return true;
    } catch {
      return false;
    }
  }

  write(bytes: Uint8Array, offset: number): void {
    this.frame.set(bytes, offset);
  }

  load(target: Uint8Array, offset: number): void {
    target.set(this.frame.subarray(offset, offset + target.length));
  }

  append(bytes: Uint8Array, draft: number): void {
    this.lent += bytes.length;
    this.drafts[draft] ??= [];
    this.drafts[draft].push(bytes.slice());
  }
}
