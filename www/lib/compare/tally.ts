// Measures how much two pictures differ.

import type { Point } from "../geometry.ts";
import type { Difference } from "./difference.ts";
import { type Lane, unitOf } from "./lanes.ts";

/** The measurements of a difference. Values are fractions of the full range. */
export interface Figures {
  /** The full-scale value in the user's units, such as 255. */
  unit: number;
  /** How many pixels the two pictures have in common. */
  pixels: number;
  /** How many of the common pixels differ. */
  differing: number;
  /** How many pixels have different colours, but are transparent in both pictures. */
  hidden: number;
  /**
   * The pixels whose difference is NaN or infinite. `largest` and `meanSquare` omit such
   * differences.
   */
  notFinite?: { count: number; first: Point };
  largest?: { value: number; at: Point; channel: string };
  meanSquare: number;
}

/**
 * The marks that record each pixel's result. A mark of 0 means that the pictures agree there.
 * `NOT_FINITE` includes the `DIFFERING` bit.
 */
const DIFFERING = 1;
export const NOT_FINITE = 3;

/** Allows for rounding, so that a difference of exactly the tolerance is within it. */
const TOLERANCE_MARGIN = 2 * Number.EPSILON;

/** The peak signal-to-noise ratio, in decibels. */
export function psnrOf(meanSquare: number): number {
  return 10 * Math.log10(1 / meanSquare);
}

/** Accumulates the measurements (`Figures`) of a difference, a row at a time. */
export class Tally {
  readonly figures: Figures;
  readonly #difference: Difference;
  readonly #tolerance: number;
  readonly #totalWeight: number;
  readonly #row: Float64Array;
  readonly #marks: Uint8Array;

  /** A pixel differs if any of its channels differs by more than `tolerance`. */
  constructor(difference: Difference, tolerance = 0) {
    const { area, lanes } = difference;
    const pixels = area.width * area.height;
    this.figures = { unit: unitOf(lanes), pixels, differing: 0, hidden: 0, meanSquare: 0 };
    this.#difference = difference;
    this.#tolerance = tolerance > 0 ? tolerance + TOLERANCE_MARGIN : 0;
    this.#totalWeight = lanes.reduce((total, lane) => total + weightOf(lane), 0);
    this.#row = new Float64Array(area.width);
    this.#marks = new Uint8Array(area.width);
  }

  /**
   * Measures row `y` of the difference's area. Returns a mark for each pixel (0, `DIFFERING` or
   * `NOT_FINITE`), or undefined if no pixel differs.
   */
  addRow(y: number): Uint8Array | undefined {
    const { area, lanes } = this.#difference;
    const { figures } = this;
    const start = { x: area.x, y };
    let hasDifference = false;
    this.#marks.fill(0);
    for (const lane of lanes) {
      lane.read(start, 1, this.#row);
      const { sum, largest, at, hasNotFinite } = measure(this.#row, this.#tolerance, this.#marks);
      figures.meanSquare += (sum * weightOf(lane)) / (figures.pixels * this.#totalWeight);
      hasDifference ||= largest > this.#tolerance || hasNotFinite;
      if (largest > (figures.largest?.value ?? 0))
        figures.largest = { value: largest, at: { x: start.x + at, y }, channel: lane.name };
    }
    if (hasDifference) this.#countMarks(start);
    this.#countHidden(start);
    return hasDifference ? this.#marks : undefined;
  }

  #countMarks(start: Point): void {
    const marks = this.#marks;
    let differing = 0;
    let notFinite = 0;
    for (let at = 0; at < marks.length; at++) {
      const mark = marks[at] ?? 0;
      differing += mark & DIFFERING;
      if (mark === NOT_FINITE) notFinite++;
    }
    this.figures.differing += differing;
    if (notFinite === 0) return;
    const first = { x: start.x + marks.indexOf(NOT_FINITE), y: start.y };
    this.figures.notFinite ??= { count: 0, first };
    this.figures.notFinite.count += notFinite;
  }

  #countHidden(start: Point): void {
    const { picture, unweighted } = this.#difference;
    const row = this.#row;
    if (!picture.alpha || unweighted.length === 0) return;
    picture.alpha.read(start, 1, row);
    if (!row.includes(0)) return;
    const isCandidate = this.#marks.map((mark, at) => Number(mark === 0 && row[at] === 0));
    for (const lane of unweighted) {
      lane.read(start, 1, row);
      for (let at = 0; at < row.length; at++) {
        if (!isCandidate[at] || Math.abs(row[at] ?? 0) <= this.#tolerance) continue;
        isCandidate[at] = 0;
        this.figures.hidden++;
      }
    }
  }
}

/**
 * Returns a channel's weight in the mean square. As in ImageMagick, grey counts three times, for
 * red, green and blue.
 */
function weightOf({ kind }: Lane): number {
  return kind === "gray" ? 3 : 1;
}

/**
 * Measures one row of one channel's differences, and marks the pixels that exceed the tolerance.
 * `sum` is the sum of the squares of the finite differences.
 */
function measure(
  row: Float64Array,
  tolerance: number,
  marks: Uint8Array,
): { sum: number; largest: number; at: number; hasNotFinite: boolean } {
  let sum = 0;
  let largest = 0;
  let largestAt = 0;
  let hasNotFinite = false;
  const { length } = row;
  for (let at = 0; at < length; at++) {
    const size = Math.abs(row[at] ?? 0);
    // The negated comparison is also true for NaN, so most values need no separate test for being
    // finite.
    if (!(size <= largest)) {
      if (!Number.isFinite(size)) {
        marks[at] = NOT_FINITE;
        hasNotFinite = true;
        continue;
      }
      largest = size;
      largestAt = at;
    }
    sum += size * size;
    if (size > tolerance) marks[at] = (marks[at] ?? 0) | DIFFERING;
  }
  return { sum, largest, at: largestAt, hasNotFinite };
}
