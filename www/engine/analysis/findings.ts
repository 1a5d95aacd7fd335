// Records which pixels have a finding: a value that is NaN, infinite, clipped, or different from
// the reference. The viewer marks these pixels.

import type { Point, Rect, Size } from "../../shared/geometry.ts";
import { eachRow } from "./values.ts";

/**
 * The bit flag of each finding. A pixel may have several, from different channels. A lower bit is
 * more serious.
 */
export const FINDINGS = { nan: 1, infinite: 2, below: 4, above: 8, differing: 16 };
export type Finding = keyof typeof FINDINGS;
export const FINDING_KINDS = Object.keys(FINDINGS) as Finding[];

export function isClipping(kind: Finding): boolean {
  return kind === "below" || kind === "above";
}

/**
 * The findings of an area at reduced size: one byte of `FINDINGS` flags for each square cell, row
 * by row.
 */
export interface Cells extends Size {
  bits: Uint8Array;
}

export class FindingMap {
  readonly #size: Size;
  /** One byte of `FINDINGS` flags for each pixel. Allocated at the first finding. */
  #bits: Uint8Array | undefined;

  constructor({ width, height }: Size) {
    this.#size = { width, height };
  }

  /** Stores `row` as the flags of the pixels from (`x`, `y`) rightwards. */
  setRow({ x, y }: Point, row: Uint8Array): void {
    this.#allBits().set(row, y * this.#size.width + x);
  }

  /**
   * Sets the flags of the pixels from (`x`, `y`) rightwards: `finding` where `marks` is not 0, and
   * none elsewhere.
   */
  markRow({ x, y }: Point, marks: Uint8Array, finding: number): void {
    const bits = this.#allBits().subarray(y * this.#size.width + x);
    for (let at = 0; at < marks.length; at++) bits[at] = marks[at] ? finding : 0;
  }

  /** Counts the pixels that have each finding. */
  counts(): Record<Finding, number> {
    const bits = this.#bits ?? [];
    const tally = new Float64Array(256);
    for (let at = 0; at < bits.length; at++) {
      const found = bits[at];
      if (found) tally[found] = (tally[found] ?? 0) + 1;
    }
    const countOf = (kind: Finding) =>
      tally.reduce((sum, count, found) => sum + (found & FINDINGS[kind] ? count : 0), 0);
    return Object.fromEntries(FINDING_KINDS.map((kind) => [kind, countOf(kind)])) as Record<
      Finding,
      number
    >;
  }

  /**
   * Returns the next pixel in reading order that has a flag in `mask`, starting after the pixel
   * `after` if one is given. The search wraps around to the first pixel.
   */
  next(mask: number, after?: Point): Point | undefined {
    const bits = this.#bits ?? [];
    const { width } = this.#size;
    const first = after ? after.y * width + after.x + 1 : 0;
    for (let step = 0; step < bits.length; step++) {
      const at = (first + step) % bits.length;
      if ((bits[at] ?? 0) & mask) return { x: at % width, y: Math.floor(at / width) };
    }
    return undefined;
  }

  /**
   * Reduces an area to square cells of `side` pixels a side. A cell has the flags of all its
   * pixels, so that no finding disappears when zoomed out.
   */
  async cells(area: Rect, side: number): Promise<Cells> {
    const width = Math.ceil(area.width / side);
    const height = Math.ceil(area.height / side);
    const bits = new Uint8Array(width * height);
    const all = this.#bits;
    if (!all) return { width, height, bits };
    await eachRow(area, ({ x, y }, line) => {
      const from = y * this.#size.width + x;
      const to = Math.floor(line / side) * width;
      for (let at = 0; at < area.width; at++) {
        const found = all[from + at];
        if (!found) continue;
        const cell = to + Math.floor(at / side);
        bits[cell] = (bits[cell] ?? 0) | found;
      }
    });
    return { width, height, bits };
  }

  #allBits(): Uint8Array {
    this.#bits ??= new Uint8Array(this.#size.width * this.#size.height);
    return this.#bits;
  }
}
