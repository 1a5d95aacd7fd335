// A picture at its full precision, read a row at a time whatever array holds it.

import type { ChannelKind, Pixels, Plane } from "../../lib/index.ts";
import { Pacer } from "../../platform/pacer.ts";
import type { Point, Rect, Size } from "../../shared/geometry.ts";
import { sampleValue } from "../../shared/wording.ts";
import { unitOfChannel } from "../channels.ts";
import { inUnit } from "./units.ts";

/** One value for each pixel, nominally from 0 to 1. */
export interface Lane {
  name: string;
  kind?: ChannelKind;
  /** The full-scale value in the user's units, such as 255. */
  unit: number;
  precision: "integer" | "single" | "double";
  /** Fills `row` from `start` rightwards, with the value of every `stride`th pixel. */
  read(start: Point, stride: number, row: Float64Array): void;
  /** A pixel's value in its unit. */
  text(pixel: Point): string;
}

export interface Values extends Size {
  /** All but the alpha. */
  colors: Lane[];
  /** Straight: the colours have not been multiplied by it. */
  alpha?: Lane;
  /** Whether the colours are sRGB, and so not in proportion to their light. */
  isEncoded?: boolean;
}

export type DeepPixels = Pixels<"rgba16" | "rgba-float">;
type Numbers = Exclude<Plane["data"], BigUint64Array>;

const RGBA = ["red", "green", "blue", "alpha"] as const;

export function lanesOf({ colors, alpha }: Values): Lane[] {
  return alpha ? [...colors, alpha] : colors;
}

/** Red, green, blue and alpha. */
export function lanesOfPixels({ width, data }: DeepPixels, unit: number): Lane[] {
  const isFloat = data instanceof Float32Array;
  const full = isFloat ? 1 : 65535;
  return RGBA.map((name, first) => ({
    name,
    kind: name,
    unit,
    precision: isFloat ? "single" : "integer",
    read: reader(data, { width, first, step: 4, full }),
    text({ x, y }) {
      const value = data[(y * width + x) * 4 + first] ?? 0;
      const isExact = isFloat && unit === 1;
      return isExact
        ? sampleValue({ name, value, bits: 32, float: true })
        : `${inUnit(value / full, unit)}`;
    },
  }));
}

export function laneOfPlane({ width, data, name, kind, bits, float }: Plane): Lane {
  const channel = { name, bits, float };
  const unit = unitOfChannel(channel);
  const numbers = data instanceof BigUint64Array ? Float64Array.from(data, Number) : data;
  return {
    name,
    kind,
    unit,
    precision: float ? (bits > 32 ? "double" : "single") : "integer",
    read: reader(numbers, { width, first: 0, step: 1, full: unit }),
    text: ({ x, y }) => sampleValue({ ...channel, value: data[y * width + x] ?? 0 }),
  };
}

/** The unit that all the lanes share, or else 1. */
export function unitOf([first, ...others]: Lane[]): number {
  return first && others.every(({ unit }) => unit === first.unit) ? first.unit : 1;
}

/** Calls `visit` with the start of every `stride`th row, and shares the thread meanwhile. */
export async function eachRow(
  { x, y, height }: Rect,
  visit: (start: Point, line: number) => void,
  stride = 1,
): Promise<void> {
  let line = 0;
  await new Pacer().repeat(() => {
    if (line * stride >= height) return false;
    visit({ x, y: y + line * stride }, line++);
    return true;
  });
}

/** The same values, with their texts in another unit. */
export function withUnit(lane: Lane, unit: number): Lane {
  return { ...lane, unit, text: (pixel) => `${inUnit(valueAt(lane.read, pixel), unit)}` };
}

export function valueAt(read: Lane["read"], pixel: Point): number {
  const row = new Float64Array(1);
  read(pixel, 1, row);
  return row[0] ?? 0;
}

/** One that is only painted, and so needs no name or text. */
export function madeLane(read: Lane["read"]): Lane {
  return { name: "", unit: 1, precision: "double", text: () => "", read };
}

/** A row to work in, which is kept from call to call. */
export function spareRow(): (length: number) => Float64Array {
  let row = new Float64Array();
  return (length) => {
    if (row.length !== length) row = new Float64Array(length);
    return row;
  };
}

function reader(
  data: Numbers,
  { width, first, step, full }: { width: number; first: number; step: number; full: number },
): Lane["read"] {
  return ({ x, y }, stride, row) => {
    let from = (y * width + x) * step + first;
    // Dividing, unlike multiplying by the inverse, gives equal values of any depth the same number.
    for (let at = 0; at < row.length; at++, from += stride * step)
      row[at] = (data[from] ?? 0) / full;
  };
}
