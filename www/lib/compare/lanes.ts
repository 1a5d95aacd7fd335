// A `Lane` reads one channel of a picture at full precision, a row at a time, whatever type of
// array holds the samples.

import type { Point, Size } from "../geometry.ts";
import type { Channel, ChannelKind, Format } from "../info.ts";
import type { Plane } from "../types.ts";
import { unitOfChannel } from "./channels.ts";

/**
 * A source of one value for each pixel, such as a channel or a difference. Values are scaled so
 * that full scale is 1.
 */
export interface Lane {
  name: string;
  kind?: ChannelKind;
  /** The full-scale value in the user's units, such as 255. */
  unit: number;
  precision: "integer" | "single" | "double";
  /** Fills `row` from `start` rightwards, with the value of every `stride`th pixel. */
  read(start: Point, stride: number, row: Float64Array): void;
  /**
   * Where the underlying samples are, for the fast path in integer-gaps.ts. Set only for integers
   * of up to 16 bits.
   */
  integers?: SampleLayout;
}

/** A picture with one `Lane` for each channel. */
export interface Values<Kind extends Lane = Lane> extends Size {
  /** Every channel except `alpha`. */
  colors: Kind[];
  /** Straight alpha: the colours have not been multiplied by it. */
  alpha?: Kind;
}

/**
 * Some or all rows of a picture. The members may be changed between reads, since a `Lane` looks
 * them up again for each row.
 */
export interface SampleRows {
  width: number;
  data: Plane["data"];
  /** The row that `data` starts with, if that is not the top row. */
  firstRow?: number;
}

/**
 * Where one channel's samples are in `rows`. Each pixel has `step` samples, and this channel's
 * sample is at index `first` among them.
 */
export interface SampleLayout {
  rows: SampleRows;
  first: number;
  step: number;
  /** The full-scale sample value. */
  full: number;
}

const RGBA = ["red", "green", "blue", "alpha"] as const;

export function lanesOf<Kind extends Lane>({ colors, alpha }: Values<Kind>): Kind[] {
  return alpha ? [...colors, alpha] : colors;
}

/** Returns the red, green, blue and alpha lanes of pixels in `rgba16` or `rgba-float`. */
export function lanesOfPixels(rows: SampleRows, unit: number): Lane[] {
  const isFloat = rows.data instanceof Float32Array;
  return RGBA.map((name, first) => ({
    name,
    kind: name,
    unit,
    precision: isFloat ? "single" : "integer",
    ...readingFrom({ rows, first, step: RGBA.length, full: isFloat ? 1 : 65535 }),
  }));
}

export function laneOfChannel(channel: Channel, rows: SampleRows): Lane {
  const { name, kind, bits, float } = channel;
  const unit = unitOfChannel(channel);
  const precision = float ? (bits > 32 ? "double" : "single") : "integer";
  return { name, kind, unit, precision, ...readingFrom({ rows, first: 0, step: 1, full: unit }) };
}

/** Whether a format stores colours that have not been multiplied by alpha. */
export function hasStraightAlpha(format: Format): boolean {
  return format === "miff";
}

/**
 * Splits a frame's stored channels into colours and alpha. If the format's colours are already
 * multiplied by alpha, they must not be multiplied again. The alpha channel then goes into
 * `colors`, and `alpha` is undefined.
 */
export function storedLanes<Kind extends Lane>(
  lanes: Kind[],
  format: Format,
): Pick<Values<Kind>, "colors" | "alpha"> {
  const alpha = lanes.find(({ kind }) => kind === "alpha" && hasStraightAlpha(format));
  return { colors: lanes.filter((lane) => lane !== alpha), alpha };
}

/** Returns the `unit` (full-scale value) that all the lanes share, or 1 if they differ. */
export function unitOf([first, ...others]: Lane[]): number {
  return first && others.every(({ unit }) => unit === first.unit) ? first.unit : 1;
}

/** Creates a `Lane` of computed values. It is used only for painting, so it needs no name. */
export function computedLane(read: Lane["read"]): Lane {
  return { name: "", unit: 1, precision: "double", read };
}

/**
 * Creates a function that returns a scratch row, and reuses that array as long as the same length
 * is requested.
 */
export function scratchRow(): (length: number) => Float64Array {
  let row = new Float64Array();
  return (length) => {
    if (row.length !== length) row = new Float64Array(length);
    return row;
  };
}

/** Returns the index of a pixel's sample in the current `rows.data`. */
export function indexOf({ rows, first, step }: SampleLayout, { x, y }: Point): number {
  return ((y - (rows.firstRow ?? 0)) * rows.width + x) * step + first;
}

function readingFrom(layout: SampleLayout): Pick<Lane, "read" | "integers"> {
  const { rows, step, full } = layout;
  const read: Lane["read"] = (start, stride, row) => {
    const { data } = rows;
    let from = indexOf(layout, start);
    // Divide, since multiplying by the inverse could round equal values differently at different
    // bit depths.
    for (let at = 0; at < row.length; at++, from += stride * step)
      row[at] = Number(data[from]) / full;
  };
  return { read, integers: rows.data.BYTES_PER_ELEMENT <= 2 ? layout : undefined };
}
