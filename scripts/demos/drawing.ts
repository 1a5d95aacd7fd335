// Drawing helpers for the demos.

import type { Pixels } from "../../www/lib/index.ts";

export type Color = readonly [red: number, green: number, blue: number, alpha?: number];

/** A demo's files by name, and a preview of the first file. */
export interface Demo {
  files: Record<string, Uint8Array>;
  preview: Pixels;
}

const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/** Returns one value for each pixel, row by row from the top. */
export function grid<Value>(
  width: number,
  height: number,
  at: (x: number, y: number) => Value,
): Value[] {
  return Array.from({ length: width * height }, (_, index) =>
    at(index % width, Math.floor(index / width)),
  );
}

export function paint(width: number, height: number, at: (x: number, y: number) => Color): Pixels {
  const levels = grid(width, height, at).flatMap(([red, green, blue, alpha = 255]) => [
    red,
    green,
    blue,
    alpha,
  ]);
  return { width, height, data: Uint8ClampedArray.from(levels) };
}

export function rgb(packed: number): Color {
  return [packed >> 16, (packed >> 8) & 255, packed & 255];
}

export function mix(from: Color, to: Color, fraction: number): Color {
  const level = (lane: 0 | 1 | 2) => from[lane] + (to[lane] - from[lane]) * fraction;
  return [level(0), level(1), level(2)];
}

/** Returns a pixel's ordered-dither threshold, from 0 to 1. */
export function threshold(x: number, y: number): number {
  return (BAYER[(y % 4) * 4 + (x % 4)] ?? 0) / 16;
}

export function bytes(...parts: (string | ArrayLike<number>)[]): Uint8Array {
  return Buffer.concat(
    parts.map((part) => (typeof part === "string" ? Buffer.from(part) : Uint8Array.from(part))),
  );
}
