// Pixels that stay where they were decoded, and the parts of them that are handed out.

import type { Pixels } from "../lib/index.ts";
import { Pacer } from "../lib/pacer.ts";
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

/**
 * Averages an area's squares of `factor` pixels a side, weighting colour by alpha. With a `stride`
 * above 1 it skips rows and columns, which is quick and rough.
 */
export async function shrink(
  surface: Surface,
  area: Rect,
  factor = 1,
  stride = 1,
): Promise<Pixels> {
  const [width, height] = [Math.ceil(area.width / factor), Math.ceil(area.height / factor)];
  const data = new Uint8ClampedArray(width * height * 4);
  const sums = new Float64Array(width * 4);
  const pacer = new Pacer();
  for (let line = 0; line < height; line++) {
    await pacer.pause();
    const target = data.subarray(line * width * 4, (line + 1) * width * 4);
    const start = (area.y + line * factor) * surface.width + area.x;
    if (factor === 1 && !surface.isGray) {
      target.set(surface.data.subarray(start * 4, (start + width) * 4));
      continue;
    }
    const rows = Math.min(factor, area.height - line * factor);
    const add = surface.isGray ? addLevels : addColors;
    sums.fill(0);
    for (let row = 0; row < rows; row += stride) {
      add(surface.data, start + row * surface.width, area.width, factor, stride, sums);
    }
    for (let column = 0; column < width; column++) {
      const columns = Math.min(factor, area.width - column * factor);
      const count = Math.ceil(rows / stride) * Math.ceil(columns / stride);
      const weight = sums[column * 4 + 3] ?? 0;
      for (let at = column * 4; at < column * 4 + 3; at++) target[at] = (sums[at] ?? 0) / weight;
      target[column * 4 + 3] = weight / count;
    }
  }
  return { width, height, data };
}

/** Adds `length` pixels from `start` on to `sums`, each `factor` of them to the next four. */
type AddRow = (
  data: Uint8ClampedArray,
  start: number,
  length: number,
  factor: number,
  stride: number,
  sums: Float64Array,
) => void;

const addColors: AddRow = (data, start, length, factor, stride, sums) => {
  for (let left = 0, at = 0; left < length; left += factor, at += 4) {
    const end = (start + Math.min(length, left + factor)) * 4;
    let red = 0;
    let green = 0;
    let blue = 0;
    let alpha = 0;
    for (let from = (start + left) * 4; from < end; from += stride * 4) {
      const weight = data[from + 3] ?? 0;
      red += weight * (data[from] ?? 0);
      green += weight * (data[from + 1] ?? 0);
      blue += weight * (data[from + 2] ?? 0);
      alpha += weight;
    }
    accumulate(sums, at, red, green, blue, alpha);
  }
};

const addLevels: AddRow = (data, start, length, factor, stride, sums) => {
  for (let left = 0, at = 0; left < length; left += factor, at += 4) {
    const end = start + Math.min(length, left + factor);
    let level = 0;
    let alpha = 0;
    for (let from = start + left; from < end; from += stride) {
      level += 255 * (data[from] ?? 0);
      alpha += 255;
    }
    accumulate(sums, at, level, level, level, alpha);
  }
};

function accumulate(
  sums: Float64Array,
  at: number,
  red: number,
  green: number,
  blue: number,
  alpha: number,
): void {
  sums[at] = (sums[at] ?? 0) + red;
  sums[at + 1] = (sums[at + 1] ?? 0) + green;
  sums[at + 2] = (sums[at + 2] ?? 0) + blue;
  sums[at + 3] = (sums[at + 3] ?? 0) + alpha;
}
