import { outOfMemory } from "./error.ts";

const PAGE_LENGTH = 64 << 10;
const MAX_SPARE_PAGES = 256;

/**
 * Buffers the bytes of a stream that are still needed, in fixed-size blocks called pages. The bytes
 * are copied, since a source may reuse its buffer.
 */
export class Backlog {
  /** The number of bytes appended so far, including those that have been released. */
  size = 0;
  readonly #pages = new Map<number, Uint8Array>();
  #firstPage = 0;
  /**
   * Pages that have been released. They are reused, since otherwise many would pile up before the
   * garbage collector freed them.
   */
  readonly #spare: Uint8Array[] = [];

  append(bytes: Uint8Array): void {
    for (let copied = 0; copied < bytes.length; ) {
      const [number, at] = pageAndOffsetOf(this.size);
      const page = this.#pages.get(number) ?? this.#spare.pop() ?? newPage();
      const part = bytes.subarray(copied, copied + PAGE_LENGTH - at);
      page.set(part, at);
      this.#pages.set(number, page);
      copied += part.length;
      this.size += part.length;
    }
  }

  /** Copies some of the bytes from `offset` on into `target`, and returns how many. */
  read(target: Uint8Array, offset: number): number {
    const [number, at] = pageAndOffsetOf(offset);
    const length = Math.min(target.length, this.size - offset);
    const part = this.#pages.get(number)?.subarray(at, at + length) ?? [];
    target.set(part);
    return part.length;
  }

  /** Frees each page that lies entirely before the offset `end`. */
  release(end: number): void {
    for (const [last] = pageAndOffsetOf(end); this.#firstPage < last; this.#firstPage++) {
      const page = this.#pages.get(this.#firstPage);
      if (page && this.#spare.length < MAX_SPARE_PAGES) this.#spare.push(page);
      this.#pages.delete(this.#firstPage);
    }
  }
}

function pageAndOffsetOf(offset: number): [page: number, at: number] {
  return [Math.floor(offset / PAGE_LENGTH), offset % PAGE_LENGTH];
}

function newPage(): Uint8Array {
  try {
    return new Uint8Array(PAGE_LENGTH);
  } catch {
    throw outOfMemory("the stream");
  }
}
