// A MIFF of floats: stars with diffraction rings. Like real processed data, it has NaN and
// out-of-range values.

import { srgbEncode } from "../../www/engine/analysis/tone.ts";
import { type Demo, grid, paint } from "./drawing.ts";
import { floatFrame } from "./miff.ts";

type Star = [x: number, y: number, brightness: number, warmth: number];

const WIDTH = 400;
const HEIGHT = 300;
/**
 * The second star is centred exactly on a pixel, where its brightness formula is 0 / 0. That gives
 * the demo its NaN pixel.
 */
const STARS: Star[] = [
  [151.3, 139.6, 40, 0.1],
  [302, 84, 0.5, -0.3],
  [271.4, 221.7, 2.5, 0.5],
  [58.5, 238.2, 0.03, -0.2],
  [73.8, 47.1, 0.004, 0.4],
  [352.6, 171.9, 0.001, 0],
];
/** The distance between rings in pixels, for red, green and blue. */
const SPACINGS = [12.4, 10.8, 9.2];
const SKY = [0.0004, 0.0008, 0.003];
/** Subtracted from every sample, which leaves the darkest red a little below 0. */
const DARK_LEVEL = 0.00046;

export function stars(): Demo {
  const pixels = grid(WIDTH, HEIGHT, (x, y) =>
    [0, 1, 2].map((lane) => srgbEncode(lightAt(x, y, lane))),
  );
  const keys = "label={Six stars. Raise the exposure to see them all.}";
  const preview = paint(WIDTH / 2, HEIGHT / 2, (x, y) => {
    const [red = 0, green = 0, blue = 0] = pixels[(2 * y + 1) * WIDTH + 2 * x] ?? [];
    return [255 * red, 255 * green, 255 * blue];
  });
  return { files: { "stars.miff": floatFrame(WIDTH, keys, pixels.flat()) }, preview };
}

function lightAt(x: number, y: number, lane: number): number {
  const ofStar = ([starX, starY, brightness, warmth]: Star) => {
    const phase = (Math.PI * Math.hypot(x - starX, y - starY)) / (SPACINGS[lane] ?? 1);
    const rings = (Math.sin(phase) / phase) ** 2 / (1 + phase / 2);
    return brightness * (1 + warmth * (1 - lane)) * rings;
  };
  return STARS.reduce((sum, star) => sum + ofStar(star), (SKY[lane] ?? 0) - DARK_LEVEL);
}
