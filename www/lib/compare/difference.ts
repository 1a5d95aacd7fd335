// Subtracts one picture from another, by the rules of ImageMagick's `compare`.

import { overlap, type Point, type Rect } from "../geometry.ts";
import { integerGaps, type Term } from "./integer-gaps.ts";
import { computedLane, type Lane, scratchRow, type Values } from "./lanes.ts";

const PRIMARIES = ["red", "green", "blue"] as const;
/** The maximum amplification of a difference, in stops. Each stop doubles the brightness. */
export const MAX_STOPS = 60;

/**
 * A picture minus a reference picture. Each channel's difference is a `Lane`, whose values are
 * computed as they are read. Colours are multiplied by their alpha first. If only one of the two
 * pictures has alpha, the other counts as opaque.
 */
export class Difference {
  /** The area that the two pictures share. All coordinates here are those of `picture`. */
  readonly area: Rect;
  /** The differences in each colour and in alpha. They may be read only inside `area`. */
  readonly lanes: Lane[];
  /** The colour differences without weighting by alpha. Empty unless both pictures have alpha. */
  readonly unweighted: Lane[];
  readonly picture: Values;

  /**
   * Both pictures must have the same number of colour channels. `offset` is the position of the
   * reference's top left corner in the picture.
   */
  constructor(picture: Values, reference: Values, offset: Point) {
    const [ours, theirs] = atCommonPrecision(picture, reference);
    const colors = (weight?: Lane, otherWeight?: Lane) =>
      ours.colors.map((lane, index) => {
        const other = { lane: theirs.colors[index] ?? lane, weight: otherWeight };
        return subtracted({ lane, weight }, other, offset);
      });
    this.picture = picture;
    this.area = overlap(areaOf(picture, { x: 0, y: 0 }), areaOf(reference, offset));
    this.lanes = colors(ours.alpha, theirs.alpha);
    this.unweighted = ours.alpha && theirs.alpha ? colors() : [];
    const alpha = ours.alpha ?? theirs.alpha;
    if (!alpha) return;
    const opaque = withRead(alpha, readOnes);
    this.lanes.push(
      subtracted({ lane: ours.alpha ?? opaque }, { lane: theirs.alpha ?? opaque }, offset),
    );
  }

  /**
   * Returns the absolute difference as a picture that is transparent outside `area`. Red, green and
   * blue differences keep their colours, and a difference in any other channel is grey. With
   * `isSingle`, all differences are grey.
   */
  toValues(isSingle: boolean): Values {
    const isPrimary = ({ kind }: Lane) => PRIMARIES.some((primary) => primary === kind);
    const groups =
      isSingle || this.picture.colors.length === 1
        ? [this.lanes]
        : PRIMARIES.map((kind) => this.lanes.filter((one) => one.kind === kind || !isPrimary(one)));
    const { width, height } = this.picture;
    const inside = (read: Lane["read"]) => computedLane(within(this.area, read));
    const alpha = inside(readOnes);
    return { width, height, colors: groups.map((lanes) => inside(largestOf(lanes))), alpha };
  }
}

const readOnes: Lane["read"] = (_start, _stride, row) => void row.fill(1);

/**
 * Returns the amplification that makes the `largest` difference nearly white. It is in stops
 * (doublings), rounded down to a tenth.
 */
export function amplificationFor(largest: number): number {
  if (largest === 0) return 0;
  return Math.max(0, Math.min(MAX_STOPS, Math.floor(-10 * Math.log2(largest)) / 10));
}

function areaOf({ width, height }: Values, { x, y }: Point): Rect {
  return { x, y, width, height };
}

/**
 * Rounds an integer channel to 32-bit floats if the other picture's matching channel has such
 * floats. A float only approximates a fraction such as 1/255, so equal values would otherwise seem
 * to differ.
 */
function atCommonPrecision(one: Values, other: Values): [Values, Values] {
  const matched = (values: Values, others: Values): Values => {
    const match = (lane: Lane, counterpart: Lane | undefined) =>
      lane.precision === "integer" && counterpart?.precision === "single" ? asSingles(lane) : lane;
    return {
      ...values,
      colors: values.colors.map((lane, index) => match(lane, others.colors[index])),
      alpha: values.alpha && match(values.alpha, others.alpha),
    };
  };
  return [matched(one, other), matched(other, one)];
}

function asSingles(lane: Lane): Lane {
  const read: Lane["read"] = (start, stride, row) => {
    lane.read(start, stride, row);
    for (let at = 0; at < row.length; at++) row[at] = Math.fround(row[at] ?? 0);
  };
  return withRead(lane, read);
}

/** Returns a lane that describes the same channel, but reads its values with `read`. */
function withRead({ name, kind, unit, precision }: Lane, read: Lane["read"]): Lane {
  return { name, kind, unit, precision, read };
}

function subtracted(one: Term, other: Term, offset: Point): Lane {
  const units = [one.lane.unit, other.lane.unit];
  const read = integerGaps(one, other, offset) ?? gaps(weighted(one), weighted(other), offset);
  return { ...withRead(one.lane, read), unit: units.includes(1) ? 1 : Math.max(...units) };
}

/**
 * Returns a function that reads a row of differences: each value of the channel `lane`, less the
 * matching value of the channel `other`. `offset` is the top left corner of `other` in `lane`.
 */
function gaps(lane: Lane, other: Lane, offset: Point): Lane["read"] {
  const spare = scratchRow();
  return (start, stride, row) => {
    const others = spare(row.length);
    lane.read(start, stride, row);
    other.read({ x: start.x - offset.x, y: start.y - offset.y }, stride, others);
    for (let at = 0; at < row.length; at++) {
      const one = row[at] ?? 0;
      const two = others[at] ?? 0;
      const gap = one - two;
      // Treat two NaNs as equal, and likewise two infinities of the same sign.
      row[at] = Number.isNaN(gap) && Object.is(one, two) ? 0 : gap;
    }
  };
}

function weighted({ lane, weight: alpha }: Term): Lane {
  if (!alpha) return lane;
  const spare = scratchRow();
  const read: Lane["read"] = (start, stride, row) => {
    const weights = spare(row.length);
    lane.read(start, stride, row);
    alpha.read(start, stride, weights);
    for (let at = 0; at < row.length; at++) {
      const weight = weights[at] ?? 0;
      // Handle these two cases without multiplying: a transparent pixel must become 0 even if its
      // colour is NaN, and a NaN alpha must not spread to the colours.
      if (weight === 0) row[at] = 0;
      else if (Number.isFinite(weight)) row[at] = (row[at] ?? 0) * weight;
    }
  };
  return withRead(lane, read);
}

/**
 * Returns a function that reads each pixel's largest absolute value among the `lanes`. NaN counts
 * as infinity.
 */
function largestOf(lanes: Lane[]): Lane["read"] {
  const spare = scratchRow();
  return (start, stride, row) => {
    const own = spare(row.length);
    row.fill(0);
    for (const lane of lanes) {
      lane.read(start, stride, own);
      for (let at = 0; at < row.length; at++) {
        const size = Math.abs(own[at] ?? 0);
        if (!(size <= (row[at] ?? 0))) row[at] = Number.isNaN(size) ? Infinity : size;
      }
    }
  };
}

/** Wraps `read` so that it reads 0 outside the rectangle. */
function within({ x, y, width, height }: Rect, read: Lane["read"]): Lane["read"] {
  return (start, stride, row) => {
    const first = Math.max(0, Math.ceil((x - start.x) / stride));
    const end = Math.min(row.length, Math.ceil((x + width - start.x) / stride));
    row.fill(0);
    if (start.y >= y && start.y < y + height && first < end)
      read({ x: start.x + first * stride, y: start.y }, stride, row.subarray(first, end));
  };
}
