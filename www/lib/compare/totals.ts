// Combines the measurements of several pairs of frames into one result.

import { isSameSize, type Size } from "../geometry.ts";
import { type Basis, notesOn } from "./basis.ts";
import { type Figures, psnrOf } from "./tally.ts";
import type { Comparison, ComparisonNote, DiffPicture } from "./types.ts";

/** The result of comparing one pair of frames. */
export interface FrameComparison {
  frame: number;
  sizes: [Size, Size];
  basis: Basis;
  figures: Figures;
  diff?: DiffPicture;
}

const MAX_NOTES = 100;

export class Totals {
  readonly #sums = { pixels: 0, differing: 0, squares: 0 };
  readonly #notes = new Map<string, ComparisonNote>();
  #sizeMismatch: Comparison["sizeMismatch"];
  #notFinite: Comparison["notFinite"];
  #largest: Pick<Comparison, "largest" | "at" | "frame"> = { largest: 0 };
  /**
   * The difference picture of the frame that differs most. A NaN or infinite difference counts as
   * the largest.
   */
  #worst: { size: number; diff: DiffPicture } | undefined;

  add({ frame, sizes: [a, b], basis, figures, diff }: FrameComparison): void {
    const { pixels, differing, meanSquare, largest, notFinite } = figures;
    this.#sums.pixels += pixels;
    this.#sums.differing += differing;
    this.#sums.squares += meanSquare * pixels;
    if (!isSameSize(a, b)) this.#sizeMismatch ??= { frame, a: sizeOf(a), b: sizeOf(b) };
    if (notFinite) {
      this.#notFinite ??= { count: 0, frame, at: notFinite.first };
      this.#notFinite.count += notFinite.count;
    }
    if (largest && largest.value > this.#largest.largest)
      this.#largest = { largest: largest.value, at: largest.at, frame };
    const size = notFinite ? Infinity : (largest?.value ?? 0);
    if (diff && size > (this.#worst?.size ?? -1)) this.#worst = { size, diff };
    for (const note of notesOn(basis, figures))
      if (this.#notes.size < MAX_NOTES) this.#notes.set(note.message, note);
  }

  /**
   * Returns the combined result. `lacksFrames` is true if all frames were to be compared, and one
   * file has fewer than the other.
   */
  result(
    frameCounts: Comparison["frameCounts"],
    lacksFrames: boolean,
    fileNotes: ComparisonNote[],
  ): Comparison {
    const { pixels, differing, squares } = this.#sums;
    const meanSquare = squares / pixels;
    return {
      sameSize: !lacksFrames && !this.#sizeMismatch,
      frameCounts,
      ...(this.#sizeMismatch && { sizeMismatch: this.#sizeMismatch }),
      pixels,
      differing,
      ...(this.#notFinite && { notFinite: this.#notFinite }),
      ...this.#largest,
      rmse: Math.sqrt(meanSquare),
      psnr: psnrOf(meanSquare),
      notes: [...fileNotes, ...this.#notes.values()],
      ...(this.#worst && { diff: this.#worst.diff }),
    };
  }
}

function sizeOf({ width, height }: Size): Size {
  return { width, height };
}
