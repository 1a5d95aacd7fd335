// A surface holds a picture's 8-bit pixels, on the thread that decoded them. Only parts of it, such
// as tiles, are sent elsewhere.

import type { Pixels } from "../lib/index.ts";
import type { Point, Rect, Size } from "../shared/geometry.ts";

export type Rgba = [red: number, green: number, blue: number, alpha: number];

/** RGBA pixels, or one byte of grey for each pixel if `isGray` is set. */
export interface Surface extends Pixels {
  isGray?: boolean;
}

export function colorAt({ width, data, isGray }: Surface, { x, y }: Point): Rgba {
  const at = y * width + x;
  const level = data[at] ?? 0;
  return isGray ? [level, level, level, 255] : ([...data.subarray(at * 4, at * 4 + 4)] as Rgba);
}

/** Returns the rectangle that covers a whole picture. */
export function fullRect({ width, height }: Size): Rect {
  return { x: 0, y: 0, width, height };
}
