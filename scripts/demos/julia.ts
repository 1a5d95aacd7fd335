// A MIFF: a Julia set, coloured through a palette.

import { type Demo, grid, mix, paint, rgb } from "./drawing.ts";
import { paletteFrame } from "./miff.ts";

const WIDTH = 640;
const HEIGHT = 480;
const REAL = -0.7269;
const IMAGINARY = 0.1889;
const MAX_STEPS = 500;
const STOPS = [0x071426, 0x0b3a53, 0x13807f, 0x8fd0b0, 0xfff3cf, 0xf2a541, 0xb8432f, 0x2a0f24].map(
  rgb,
);
const PALETTE = Array.from({ length: 128 }, (_, index) => {
  const place = (index / 128) * (STOPS.length - 1);
  const [from = rgb(0), to = from] = STOPS.slice(Math.floor(place));
  return mix(from, to, place % 1);
});

export function julia(): Demo {
  const indexes = grid(WIDTH, HEIGHT, (x, y) => {
    const fractions = grid(2, 2, (across, down) => escapeTime(x + across / 2, y + down / 2));
    return Math.round(
      (fractions.reduce((sum, fraction) => sum + fraction) / 4) * (PALETTE.length - 1),
    );
  });
  const keys = `label={Julia set, c = ${REAL} + ${IMAGINARY}i}`;
  const preview = paint(
    WIDTH / 2,
    HEIGHT / 2,
    (x, y) => PALETTE[indexes[2 * (y * WIDTH + x)] ?? 0] ?? rgb(0),
  );
  return { files: { "julia.miff": paletteFrame(WIDTH, keys, PALETTE, indexes) }, preview };
}

/** Returns a point's smoothed escape time, from 0 to 1. */
function escapeTime(x: number, y: number): number {
  let real = (x - WIDTH / 2) / 330;
  let imaginary = (y - HEIGHT / 2) / 330;
  for (let step = 0; step < MAX_STEPS; step++) {
    const square = real * real + imaginary * imaginary;
    if (square > 256)
      return Math.max(0, (step + 2 - Math.log2(Math.log2(square))) / MAX_STEPS) ** 0.75;
    const next = real * real - imaginary * imaginary + REAL;
    imaginary = 2 * real * imaginary + IMAGINARY;
    real = next;
  }
  return 1;
}
