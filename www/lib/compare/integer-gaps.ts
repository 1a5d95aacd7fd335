// A fast path for subtracting integers of the same bit depth. It takes one pass over a row, where
// the general path in difference.ts takes up to seven.

import type { Point } from "../geometry.ts";
import { indexOf, type Lane, type SampleLayout } from "./lanes.ts";

/**
 * One operand of a subtraction: a channel's `Lane`, and any alpha that it is multiplied by first.
 */
export interface Term {
  lane: Lane;
  weight?: Lane;
}

type Integers = Uint8Array | Uint16Array;

/**
 * Returns a function that reads `one` minus `other`. `offset` is the position of the top left
 * corner of `other` in `one`. Returns undefined unless both of these hold:
 *
 * - All samples are integers, with the same bit depth and the same spacing in their arrays.
 * - Either both terms have a weight, or neither has.
 */
export function integerGaps(one: Term, other: Term, offset: Point): Lane["read"] | undefined {
  const lanes = [one.lane, other.lane, one.weight, other.weight].filter(
    (lane) => lane !== undefined,
  );
  const layouts = lanes.flatMap(({ integers }) => integers ?? []);
  const [ours, theirs, ourWeights, theirWeights] = layouts;
  if (!ours || !theirs || layouts.length !== lanes.length || lanes.length === 3) return undefined;
  const { full, step } = ours;
  if (layouts.some((samples) => samples.full !== full || samples.step !== step)) return undefined;

  return (start, stride, row) => {
    const otherStart = { x: start.x - offset.x, y: start.y - offset.y };
    const a = samplesFrom(ours, start);
    const b = samplesFrom(theirs, otherStart);
    if (ourWeights && theirWeights) {
      const weights = [
        samplesFrom(ourWeights, start),
        samplesFrom(theirWeights, otherStart),
      ] as const;
      subtractWeighted(a, b, ...weights, stride * step, full * full, row);
    } else {
      subtract(a, b, stride * step, full, row);
    }
  };
}

function samplesFrom(layout: SampleLayout, start: Point): Integers {
  return layout.rows.data.subarray(indexOf(layout, start)) as Integers;
}

function subtract(a: Integers, b: Integers, step: number, full: number, row: Float64Array): void {
  const { length } = row;
  for (let at = 0, from = 0; at < length; at++, from += step)
    row[at] = ((a[from] ?? 0) - (b[from] ?? 0)) / full;
}

function subtractWeighted(
  a: Integers,
  b: Integers,
  weightsOfA: Integers,
  weightsOfB: Integers,
  step: number,
  full: number,
  row: Float64Array,
): void {
  const { length } = row;
  for (let at = 0, from = 0; at < length; at++, from += step) {
    const one = (a[from] ?? 0) * (weightsOfA[from] ?? 0);
    const other = (b[from] ?? 0) * (weightsOfB[from] ?? 0);
    row[at] = (one - other) / full;
  }
}
