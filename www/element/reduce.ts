// A canvas beyond the browser's limits stays blank without an error, so large pictures are reduced.

import type { Picture } from "../lib/index.ts";

export type Pixels = Pick<Picture, "width" | "height" | "data">;

/** The tightest limits among current browsers: Firefox's on a side, and iOS's on the area. */
const MAX_SIDE = 32_767;
const MAX_AREA = 4096 * 4096;

/** The least whole factor by which a picture must shrink to fit any canvas. */
export function reductionFor({ width, height }: Pixels): number {
  let factor = Math.ceil(Math.max(width, height) / MAX_SIDE);
  while (Math.ceil(width / factor) * Math.ceil(height / factor) > MAX_AREA) factor++;
  return factor;
}

/** Averages squares of `factor` pixels a side, weighting colour by alpha. */
export function reduce(source: Pixels, factor: number): Pixels {
  if (factor === 1) return source;
  const width = Math.ceil(source.width / factor);
  const height = Math.ceil(source.height / factor);
  const data = new Uint8ClampedArray(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      average(source, x * factor, y * factor, factor, data, (y * width + x) * 4);
    }
  }
  return { width, height, data };
}

function average(
  { width, height, data }: Pixels,
  left: number,
  top: number,
  side: number,
  target: Uint8ClampedArray,
  at: number,
): void {
  const columns = Math.min(side, width - left);
  const rows = Math.min(side, height - top);
  let [red, green, blue, alpha] = [0, 0, 0, 0];
  for (let y = top; y < top + rows; y++) {
    const start = (y * width + left) * 4;
    for (let from = start; from < start + columns * 4; from += 4) {
      const weight = data[from + 3] ?? 0;
      red += weight * (data[from] ?? 0);
      green += weight * (data[from + 1] ?? 0);
      blue += weight * (data[from + 2] ?? 0);
      alpha += weight;
    }
  }
  if (alpha === 0) return;
  target[at] = red / alpha;
  target[at + 1] = green / alpha;
  target[at + 2] = blue / alpha;
  target[at + 3] = alpha / (columns * rows);
}
