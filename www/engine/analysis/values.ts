// Adds text formatting to `Lane`, and provides a loop over rows. A `Lane` has one value for each
// pixel, such as a channel or a difference.

import type { Pixels, Plane } from "../../lib/index.ts";
import { type Lane, laneOfChannel, lanesOfPixels, type Values } from "../../lib/internal.ts";
import { Pacer } from "../../platform/pacer.ts";
import type { Point, Rect } from "../../shared/geometry.ts";
import { sampleValue } from "../../shared/wording.ts";
import { inUnit } from "./units.ts";

export interface LabelledLane extends Lane {
  /** Formats a pixel's value in the lane's unit. */
  text(pixel: Point): string;
}

export interface PaintedValues<Kind extends Lane = Lane> extends Values<Kind> {
  /** Whether the colours are sRGB-encoded, and so not proportional to light. */
  isEncoded?: boolean;
}

export type DeepPixels = Pixels<"rgba16" | "rgba-float">;

/** Returns the red, green, blue and alpha lanes of the pixels. */
export function labelledPixels(pixels: DeepPixels, unit: number): LabelledLane[] {
  return lanesOfPixels(pixels, unit).map((lane) => {
    if (lane.precision !== "single" || unit !== 1) return withUnit(lane, unit);
    const text = (pixel: Point) =>
      sampleValue({ name: lane.name, value: valueAt(lane, pixel), bits: 32, float: true });
    return { ...lane, text };
  });
}

export function labelledPlane(plane: Plane): LabelledLane {
  const { width, data, name, bits, float } = plane;
  const text = ({ x, y }: Point) =>
    sampleValue({ name, bits, float, value: data[y * width + x] ?? 0 });
  return { ...laneOfChannel(plane, plane), text };
}

/** Returns a copy of the lane that formats its values in `unit`. */
export function withUnit(lane: Lane, unit: number): LabelledLane {
  return { ...lane, unit, text: (pixel) => `${inUnit(valueAt(lane, pixel), unit)}` };
}

/** Returns a copy of the lane that formats positive values with a plus sign. */
export function withSign(lane: Lane): LabelledLane {
  const text = (pixel: Point) => {
    const value = valueAt(lane, pixel);
    return `${value > 0 ? "+" : ""}${inUnit(value, lane.unit)}`;
  };
  return { ...lane, text };
}

/** Calls `visit` with the first pixel of every `stride`th row, yielding the thread periodically. */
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

function valueAt(lane: Lane, pixel: Point): number {
  const row = new Float64Array(1);
  lane.read(pixel, 1, row);
  return row[0] ?? 0;
}
