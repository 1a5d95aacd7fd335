// Scales down part of a picture, for a tile or a thumbnail.

import type { Pixels } from "../lib/index.ts";
import { Pacer } from "../platform/pacer.ts";
import type { Rect } from "../shared/geometry.ts";
import type { Surface } from "./surface.ts";

/** The sum of this many 8-bit samples fits in 16 bits, so two sums can share a 32-bit word. */
const MAX_PACKED_TERMS = 256;

/**
 * Scales an area down by averaging squares of `factor` × `factor` pixels, weighting colour by
 * alpha. A `stride` above 1 skips rows and columns, which is faster but rougher. The result is
 * written to `outputBuffer`, if one is given.
 */
export async function shrink(
  surface: Surface,
  area: Rect,
  factor = 1,
  stride = 1,
  outputBuffer?: ArrayBuffer,
): Promise<Pixels> {
  const width = Math.ceil(area.width / factor);
  const height = Math.ceil(area.height / factor);
  const data = new Uint8ClampedArray(
    outputBuffer ?? new ArrayBuffer(width * height * 4),
    0,
    width * height * 4,
  );
  const sums = new Float64Array(width * 4);
  const from = surface.isGray ? undefined : wordsOf(surface.data);
  const to = wordsOf(data);
  const pacer = new Pacer();
  for (let line = 0; line < height; line++) {
    await pacer.pause();
    const start = (area.y + line * factor) * surface.width + area.x;
    const rows = Math.min(factor, area.height - line * factor);
    const group = { start, pitch: surface.width, length: area.width, rows, factor, stride };
    if (from && tryFastPath(from, group, to.subarray(line * width, (line + 1) * width))) continue;
    shrinkWithAlpha(surface, group, sums, data.subarray(line * width * 4));
  }
  return { width, height, data };
}

/**
 * The source rows that are averaged into one output row. The first row begins at pixel index
 * `start`. The rows are `pitch` pixels apart, and `length` pixels long.
 */
interface RowGroup {
  start: number;
  pitch: number;
  length: number;
  rows: number;
  factor: number;
  stride: number;
}

function wordsOf({ buffer, byteOffset, length }: Uint8ClampedArray): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4);
}

/**
 * Tries the fast paths, which treat each pixel as one 32-bit word. Returns false if none applies.
 */
function tryFastPath(words: Int32Array, group: RowGroup, target: Int32Array): boolean {
  const { start, factor, stride } = group;
  if (factor === 1) target.set(words.subarray(start, start + target.length));
  else if (stride === factor) pick(words, start, factor, target);
  else if (factor === 2 && group.rows === 2 && group.length % 2 === 0)
    return halveOpaque(words, group, target);
  else if (stride === 1 && factor <= MAX_PACKED_TERMS) return averageOpaque(words, group, target);
  else return false;
  return true;
}

function pick(words: Int32Array, start: number, step: number, target: Int32Array): void {
  for (let at = 0; at < target.length; at++) target[at] = words[start + at * step] ?? 0;
}

/** Like `averageOpaque`, for the commonest factor, 2. It sums two channels in each word. */
function halveOpaque(words: Int32Array, { start, pitch }: RowGroup, target: Int32Array): boolean {
  const MASK = 0xff00ff;
  const ROUNDING = 0x20002;
  for (let at = 0, from = start; at < target.length; at++, from += 2) {
    const a = words[from] ?? 0;
    const b = words[from + 1] ?? 0;
    const c = words[from + pitch] ?? 0;
    const d = words[from + pitch + 1] ?? 0;
    if ((a & b & c & d) >>> 24 !== 255) return false;
    const redBlue = (a & MASK) + (b & MASK) + (c & MASK) + (d & MASK) + ROUNDING;
    const greenAlpha =
      ((a >> 8) & MASK) + ((b >> 8) & MASK) + ((c >> 8) & MASK) + ((d >> 8) & MASK) + ROUNDING;
    target[at] = ((redBlue >> 2) & MASK) | (((greenAlpha >> 2) & MASK) << 8);
  }
  return true;
}

/** Averages opaque pixels. Returns false as soon as it finds a pixel that is not opaque. */
function averageOpaque(words: Int32Array, group: RowGroup, target: Int32Array): boolean {
  const { start, pitch, length, rows, factor } = group;
  for (let at = 0; at < target.length; at++) {
    const columns = Math.min(factor, length - at * factor);
    let red = 0;
    let green = 0;
    let blue = 0;
    let common = -1;
    for (let row = 0, first = start + at * factor; row < rows; row++, first += pitch) {
      // Red and blue are summed side by side in one word.
      let redBlue = 0;
      for (let from = first; from < first + columns; from++) {
        const word = words[from] ?? 0;
        redBlue = (redBlue + (word & 0xff00ff)) | 0;
        green = (green + ((word >> 8) & 255)) | 0;
        common &= word;
      }
      red += redBlue & 0xffff;
      blue += redBlue >>> 16;
    }
    if (common >>> 24 !== 255) return false;
    const fraction = 1 / (rows * columns);
    target[at] =
      (255 << 24) |
      ((blue * fraction + 0.5) << 16) |
      ((green * fraction + 0.5) << 8) |
      (red * fraction + 0.5);
  }
  return true;
}

function shrinkWithAlpha(
  surface: Surface,
  group: RowGroup,
  sums: Float64Array,
  target: Uint8ClampedArray,
): void {
  const { start, pitch, length, rows, factor, stride } = group;
  const add = surface.isGray ? addLevels : addColors;
  sums.fill(0);
  for (let row = 0; row < rows; row += stride) {
    add(surface.data, start + row * pitch, length, factor, stride, sums);
  }
  for (let column = 0; column * factor < length; column++) {
    const columns = Math.min(factor, length - column * factor);
    const count = Math.ceil(rows / stride) * Math.ceil(columns / stride);
    const weight = sums[column * 4 + 3] ?? 0;
    for (let at = column * 4; at < column * 4 + 3; at++) target[at] = (sums[at] ?? 0) / weight;
    target[column * 4 + 3] = weight / count;
  }
}

/**
 * Adds `length` pixels, starting at `start`, to `sums`. Each run of `factor` pixels has four sums:
 * red, green and blue, each weighted by alpha, and then alpha itself.
 */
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
