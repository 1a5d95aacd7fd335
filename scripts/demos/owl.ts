// A Plan 9 face file (a small portrait icon): an owl in four greys, as hexadecimal text.

import { bytes, type Demo, grid, paint } from "./drawing.ts";

const SIDE = 48;
/**
 * A Plan 9 face (a small portrait, stored as hexadecimal text) with more than one bit per pixel is
 * written in 32-bit words. The owl has 2 bits per pixel, so each word holds 16 pixels.
 */
const WORD_PIXELS = 16;
const WHITE = 0;
const LIGHT = 1;
const DARK = 2;
const BLACK = 3;
const FEATHERS = ["", "#.#.", ".#..", "", "", "#.#.", "...#", ""];

export function owl(): Demo {
  const lines = Array.from({ length: SIDE }, (_, y) => {
    const word = (index: number) => {
      const inks = grid(WORD_PIXELS, 1, (x) => inkAt(index * WORD_PIXELS + x, y));
      const value = inks.reduce((bits, ink) => bits * 4 + ink);
      return `0x${value.toString(16).padStart(8, "0")},`;
    };
    return `${grid(SIDE / WORD_PIXELS, 1, word).join("")}\n`;
  });
  const preview = paint(320, 240, (x, y) => {
    const level = 255 - 85 * inkAt((x - 64) >> 2, (y - 24) >> 2);
    return [level, level, level];
  });
  return { files: { "owl.face": bytes(...lines) }, preview };
}

function inkAt(x: number, y: number): number {
  const across = Math.abs(x + 0.5 - SIDE / 2);
  const fromEye = Math.hypot(across - 7.5, y - 16);
  if (across > SIDE / 2) return WHITE;
  if (y >= 20 && across < (26 - y) / 2.2) return BLACK;
  if (fromEye < 3.3) return Math.hypot(across - 6.5, y - 15) < 1 ? WHITE : BLACK;
  if (fromEye < 7.6) return fromEye < 5.6 ? WHITE : LIGHT;
  if (y >= 42 && y < 46 && across > 3 && across < 9) return Math.floor(across) % 2 ? BLACK : LIGHT;
  if (y === 44 || y === 45) return DARK;
  const isFeather = FEATHERS[y % 8]?.[Math.floor(across) % 4] === "#";
  if (Math.hypot(across / 10, (y - 33) / 10) < 1) return isFeather ? DARK : LIGHT;
  const isEar = y >= 2 && y < 12 && across < 16 && across > 16 - (y - 1) * 1.7;
  const body = Math.min(
    Math.hypot(across / 17.5, (y - 17) / 11.5),
    Math.hypot(across / 16.5, (y - 29) / 15),
  );
  if (body < 0.92) return DARK;
  return body < 1 || isEar ? BLACK : WHITE;
}
