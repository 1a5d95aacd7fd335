// One picture less another, by the rules of ImageMagick's `compare`.

import { overlap, type Point, type Rect } from "../../shared/geometry.ts";
import { whole } from "../surface.ts";
import { inUnit } from "./units.ts";
import { type Lane, madeLane, spareRow, type Values, valueAt } from "./values.ts";

const PRIMARIES = ["red", "green", "blue"] as const;

/** Colours are weighted by their alpha. If only one has alpha, the other is opaque. */
export class Difference {
  /** The pixels that both have, in the picture's coordinates, like all others here. */
  readonly area: Rect;
  /** The picture's colours and alpha, each less the reference's. They are read only inside the area. */
  readonly lanes: Lane[];
  /** The colours without their weights, if both have alpha. */
  readonly unweighted: Lane[];
  readonly picture: Values;

  /** They have as many colours. The reference's corner lies at `place`. */
  constructor(picture: Values, reference: Values, place: Point) {
    const pairwise = (lanes: Lane[], others: Lane[]) =>
      lanes.map((lane, index) => subtracted(lane, others[index] ?? lane, place));
    const weightedColors = ({ colors, alpha }: Values) =>
      colors.map((lane) => weighted(lane, alpha));
    this.picture = picture;
    this.area = overlap(whole(picture), { ...whole(reference), x: place.x, y: place.y });
    this.lanes = pairwise(weightedColors(picture), weightedColors(reference));
    this.unweighted =
      picture.alpha && reference.alpha ? pairwise(picture.colors, reference.colors) : [];
    const alpha = picture.alpha ?? reference.alpha;
    if (!alpha) return;
    const opaque = { ...alpha, read: readOnes };
    this.lanes.push(subtracted(picture.alpha ?? opaque, reference.alpha ?? opaque, place));
  }

  /**
   * How far apart they are, as a picture that is clear outside the area. Red, green and blue show
   * as themselves, and any other lane as grey, or with `isSingle` all do.
   */
  toValues(isSingle: boolean): Values {
    const isPrimary = ({ kind }: Lane) => PRIMARIES.some((primary) => primary === kind);
    const groups =
      isSingle || this.picture.colors.length === 1
        ? [this.lanes]
        : PRIMARIES.map((kind) => this.lanes.filter((one) => one.kind === kind || !isPrimary(one)));
    const { width, height } = this.picture;
    const inside = (read: Lane["read"]) => madeLane(within(this.area, read));
    const alpha = inside(readOnes);
    return { width, height, colors: groups.map((lanes) => inside(largestOf(lanes))), alpha };
  }
}

const readOnes: Lane["read"] = (_start, _stride, row) => void row.fill(1);

function subtracted(lane: Lane, other: Lane, place: Point): Lane {
  const [spare, units] = [spareRow(), [lane.unit, other.unit]];
  const unit = units.includes(1) ? 1 : Math.max(...units);
  const precisions = [lane.precision, other.precision];
  // A single holds an integer's fraction of its range only roughly.
  const isRounded = precisions.includes("single") && precisions.includes("integer");
  const read: Lane["read"] = (start, stride, row) => {
    const others = spare(row.length);
    lane.read(start, stride, row);
    other.read({ x: start.x - place.x, y: start.y - place.y }, stride, others);
    for (let at = 0; at < row.length; at++) {
      const one = row[at] ?? 0;
      const two = others[at] ?? 0;
      const isSame = isRounded ? Math.fround(one) === Math.fround(two) : one === two;
      row[at] = isSame || (Number.isNaN(one) && Number.isNaN(two)) ? 0 : one - two;
    }
  };
  const text = (pixel: Point) => {
    const value = valueAt(read, pixel);
    return `${value > 0 ? "+" : ""}${inUnit(value, unit)}`;
  };
  return { ...lane, unit, read, text };
}

function weighted(lane: Lane, alpha: Lane | undefined): Lane {
  if (!alpha) return lane;
  const spare = spareRow();
  const read: Lane["read"] = (start, stride, row) => {
    const weights = spare(row.length);
    lane.read(start, stride, row);
    alpha.read(start, stride, weights);
    for (let at = 0; at < row.length; at++) {
      const weight = weights[at] ?? 0;
      // Multiplying would keep a NaN in a clear pixel, and spread one from the alpha to the colours.
      if (weight === 0) row[at] = 0;
      else if (Number.isFinite(weight)) row[at] = (row[at] ?? 0) * weight;
    }
  };
  return { ...lane, read };
}

/** A difference that is no number is as large as any can be. */
function largestOf(lanes: Lane[]): Lane["read"] {
  const spare = spareRow();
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

/** Outside the area, it reads 0. */
function within({ x, y, width, height }: Rect, read: Lane["read"]): Lane["read"] {
  return (start, stride, row) => {
    const first = Math.max(0, Math.ceil((x - start.x) / stride));
    const end = Math.min(row.length, Math.ceil((x + width - start.x) / stride));
    row.fill(0);
    if (start.y >= y && start.y < y + height && first < end)
      read({ x: start.x + first * stride, y: start.y }, stride, row.subarray(first, end));
  };
}
