// How much two pictures differ.

import type { Point } from "../../shared/geometry.ts";
import type { Difference } from "./difference.ts";
import { FINDINGS, FindingMap } from "./findings.ts";
import { eachRow, unitOf } from "./values.ts";

/** Values are from 0 to 1, and `unit` is the full-scale value in the user's units. */
export interface Figures {
  unit: number;
  /** How many pixels the two have in common, and how many of those differ. */
  pixels: number;
  differing: number;
  /** The pixels that would differ but for being clear in both. */
  hidden: number;
  /** Those that differ by NaN or infinity. The two measures leave these differences out. */
  notFinite?: { count: number; first: Point };
  largest?: { value: number; at: Point; channel: string };
  meanSquare: number;
}

const { differing: DIFFERS, nan: NOT_FINITE } = FINDINGS;

export async function measure(
  difference: Difference,
): Promise<{ figures: Figures; map: FindingMap }> {
  const { area, lanes, unweighted, picture } = difference;
  const [pixels, map] = [area.width * area.height, new FindingMap(picture)];
  const figures: Figures = { unit: unitOf(lanes), pixels, differing: 0, hidden: 0, meanSquare: 0 };
  const [row, found] = [new Float64Array(area.width), new Uint8Array(area.width)];
  await eachRow(area, (start) => {
    found.fill(0);
    for (const lane of lanes) {
      lane.read(start, 1, row);
      const { sum, largest, at } = tally(row, found);
      figures.meanSquare += sum / (pixels * lanes.length);
      if (largest > (figures.largest?.value ?? 0))
        figures.largest = { value: largest, at: { ...start, x: start.x + at }, channel: lane.name };
    }
    if (count(found, start, figures)) map.setRow(start, found);
    for (const lane of unweighted) {
      lane.read(start, 1, row);
      figures.hidden += countNew(row, found);
    }
  });
  return { figures, map };
}

/** Notes in `found` where a row is not 0, and measures its finite values. */
function tally(row: Float64Array, found: Uint8Array): { sum: number; largest: number; at: number } {
  const result = { sum: 0, largest: 0, at: 0 };
  for (let at = 0; at < row.length; at++) {
    const size = Math.abs(row[at] ?? 0);
    if (size === 0) continue;
    found[at] = (found[at] ?? 0) | (size < Infinity ? DIFFERS : DIFFERS | NOT_FINITE);
    if (!(size < Infinity)) continue;
    result.sum += size * size;
    if (size > result.largest) Object.assign(result, { largest: size, at });
  }
  return result;
}

/** Adds a row's differing pixels to the figures, and says whether it has any. */
function count(found: Uint8Array, start: Point, figures: Figures): boolean {
  const before = figures.differing;
  for (let at = 0; at < found.length; at++) {
    const bits = found[at] ?? 0;
    if (bits) figures.differing++;
    if (!(bits & NOT_FINITE)) continue;
    // On the map it only differs.
    found[at] = DIFFERS;
    figures.notFinite ??= { count: 0, first: { ...start, x: start.x + at } };
    figures.notFinite.count++;
  }
  return figures.differing > before;
}

/** Notes in `found` where a row is not 0, and says how many of those were not noted before. */
function countNew(row: Float64Array, found: Uint8Array): number {
  let added = 0;
  for (let at = 0; at < row.length; at++) {
    if (row[at] === 0 || found[at]) continue;
    found[at] = DIFFERS;
    added++;
  }
  return added;
}
