// Pixels that stay where they were decoded, and the parts of them that are handed out.

import type { Pixels } from "../lib/index.ts";
import type { Point, Rect, Size } from "../shared/geometry.ts";

export type Rgba = [red: number, green: number, blue: number, alpha: number];

/** RGBA, or with `isGray` one level for each pixel. */
export interface Surface extends Pixels {
  isGray?: boolean;
}

export function colorAt({ width, data, isGray }: Surface, { x, y }: Point): Rgba {
  const at = y * width + x;
  const level = data[at] ?? 0;
  return isGray ? [level, level, level, 255] : ([...data.subarray(at * 4, at * 4 + 4)] as Rgba);
}

export function whole({ width, height }: Size): Rect {
  return { x: 0, y: 0, width, height };
}
