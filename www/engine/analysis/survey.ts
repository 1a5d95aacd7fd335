// The range of a picture's values, the pixels that are clipped or not finite, and a histogram.

import { type Lane, unitOf, type Values } from "../../lib/internal.ts";
import { fullRect } from "../surface.ts";
import { FINDINGS, FindingMap } from "./findings.ts";
import { type ValueRange, WHOLE_RANGE } from "./tone.ts";
import { eachRow } from "./values.ts";

export interface Survey {
  /**
   * The lowest and highest finite colour value, ignoring fully transparent pixels. Undefined if
   * there is no such value.
   */
  range?: ValueRange;
  map: FindingMap;
}

/** A histogram. `lowest` and `highest` are in the values' unit, such as 0 to 65535. */
export interface Bins {
  /**
   * The bin counts of each colour channel, or a single list if all channels have the same counts.
   */
  counts: number[][];
  lowest: number;
  highest: number;
  /** For integer values, how many consecutive integers each bin covers. */
  levels?: number;
}

const MAX_BINS = 256;
/**
 * A clip limit and a sample that should be equal may differ by up to this fraction, from rounding.
 */
const ROUNDING_ERROR = 1e-12;
/**
 * The clip limits for alpha. Exposure does not apply to alpha, so alpha never counts as clipped.
 */
const FINITE: ValueRange = [-Number.MAX_VALUE, Number.MAX_VALUE];

/**
 * Finds the range of the values, and each pixel's findings. A colour outside `lowest` to `highest`
 * counts as clipped. `sourceLanes` are the stored channels that the colours were converted from.
 * Pass `sourceLanes` if the conversion can hide NaN or infinity.
 */
export async function survey(
  values: Values,
  [lowest, highest]: ValueRange = WHOLE_RANGE,
  sourceLanes: Lane[] = [],
): Promise<Survey> {
  const { width, colors, alpha } = values;
  const limits: ValueRange = [
    lowest - Math.abs(lowest) * ROUNDING_ERROR,
    highest + Math.abs(highest) * ROUNDING_ERROR,
  ];
  const map = new FindingMap(values);
  const row = new Float64Array(width);
  const alphas = new Float64Array(width);
  const found = new Uint8Array(width);
  const range: ValueRange = [Infinity, -Infinity];
  await eachRow(fullRect(values), (start) => {
    let hasAny = false;
    alphas.fill(1);
    alpha?.read(start, 1, alphas);
    if (alpha) hasAny = addFindings(alphas, found, FINITE, alphas);
    for (const lane of sourceLanes) {
      lane.read(start, 1, row);
      hasAny = addNonFiniteFindings(row, found, alphas) || hasAny;
    }
    for (const lane of colors) {
      lane.read(start, 1, row);
      widenRange(range, row, alphas);
      hasAny = addFindings(row, found, limits, alphas) || hasAny;
    }
    if (!hasAny) return;
    map.setRow(start, found);
    found.fill(0);
  });
  return { range: range[0] <= range[1] ? range : undefined, map };
}

/** Builds a histogram of the colour values within `range`, ignoring fully transparent pixels. */
export async function histogram(values: Values, range: ValueRange): Promise<Bins> {
  const { width, colors, alpha } = values;
  const unit = unitOf(values.colors);
  const isInteger = unit > 1;
  const [lowest = 0, highest = 0] = range.map((end) => (isInteger ? Math.round(end * unit) : end));
  const levels = isInteger ? Math.ceil((highest - lowest + 1) / MAX_BINS) : undefined;
  const length = levels ? Math.ceil((highest - lowest + 1) / levels) : MAX_BINS;
  // For integer values, the bins start half a unit lower, so that a rounding error cannot move a
  // value across the edge of a bin.
  const [first, gain] = levels
    ? [lowest - 0.5, 1 / levels]
    : [lowest, length / (highest - lowest || 1)];

  const row = new Float64Array(width);
  const alphas = new Float64Array(width).fill(1);
  const lanes = colors.map((lane) => ({ lane, counts: new Float64Array(length) }));
  await eachRow(fullRect(values), (start) => {
    alpha?.read(start, 1, alphas);
    for (const { lane, counts } of lanes) {
      lane.read(start, 1, row);
      for (let at = 0; at < width; at++) {
        const value = row[at] ?? 0;
        if (alphas[at] === 0 || !(value >= range[0] && value <= range[1])) continue;
        const bin = Math.min(length - 1, ((value * unit - first) * gain) | 0);
        counts[bin] = (counts[bin] ?? 0) + 1;
      }
    }
  });
  const counts = lanes.map(({ counts }) => [...counts]);
  const canCompareSamples = counts.every((lane) => `${lane}` === `${counts[0]}`);
  return { counts: canCompareSamples ? counts.slice(0, 1) : counts, lowest, highest, levels };
}

function widenRange(range: ValueRange, row: Float64Array, alphas: Float64Array): void {
  let [lowest, highest] = range;
  for (let at = 0; at < row.length; at++) {
    const value = row[at] ?? 0;
    if ((value >= lowest && value <= highest) || alphas[at] === 0 || !Number.isFinite(value))
      continue;
    lowest = Math.min(lowest, value);
    highest = Math.max(highest, value);
  }
  range.splice(0, 2, lowest, highest);
}

/**
 * Adds a row's findings to `found`, and returns whether there were any. A fully transparent pixel
 * never counts as clipped.
 */
function addFindings(
  row: Float64Array,
  found: Uint8Array,
  [lowest, highest]: ValueRange,
  alphas: Float64Array,
): boolean {
  let hasAny = false;
  for (let at = 0; at < row.length; at++) {
    const value = row[at] ?? 0;
    if (value >= lowest && value <= highest) continue;
    if (alphas[at] === 0 && Number.isFinite(value)) continue;
    found[at] = (found[at] ?? 0) | findingOf(value, lowest);
    hasAny = true;
  }
  return hasAny;
}

/**
 * Like `addFindings`, but only for NaN and infinity. The converted colours of such pixels are
 * meaningless, so their `alphas` are set to 0 to exclude them from the range and from clipping.
 */
function addNonFiniteFindings(row: Float64Array, found: Uint8Array, alphas: Float64Array): boolean {
  let hasAny = false;
  for (let at = 0; at < row.length; at++) {
    const value = row[at] ?? 0;
    if (Number.isFinite(value)) continue;
    found[at] = (found[at] ?? 0) | (Number.isNaN(value) ? FINDINGS.nan : FINDINGS.infinite);
    alphas[at] = 0;
    hasAny = true;
  }
  return hasAny;
}

function findingOf(value: number, lowest: number): number {
  if (Number.isNaN(value)) return FINDINGS.nan;
  if (!Number.isFinite(value)) return FINDINGS.infinite;
  return value < lowest ? FINDINGS.below : FINDINGS.above;
}
