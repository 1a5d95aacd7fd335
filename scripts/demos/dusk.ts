// A Plan 9 image: dithered hills and a lake at dusk.

import { encode } from "../../www/lib/index.ts";
import { type Color, type Demo, mix, paint, rgb, threshold } from "./drawing.ts";

const WIDTH = 320;
const HEIGHT = 240;
const HORIZON = 163;
const SKY = [0x12163a, 0x1b1f4a, 0x3b2d6b, 0x7a3d80, 0xc4527a, 0xf07f6a, 0xffb870, 0xffe2a0];
const SUN = 0xfff6d8;
/** The hills, farthest first: colour, mean height as a fraction of the sky, and phase. */
const HILLS = [
  [0x9a4a7c, 0.25, 1],
  [0x5c3270, 0.15, 4],
  [0x27204e, 0.06, 8.5],
] as const;

export async function dusk(): Promise<Demo> {
  const preview = paint(WIDTH, HEIGHT, pixel);
  const file = await encode(preview, { format: "plan9", chan: "r5g6b5", compressed: true });
  return { files: { "dusk.bit": file }, preview };
}

function pixel(x: number, y: number): Color {
  const depth = Math.max(0, y - HORIZON + 1);
  const ripple = Math.sin(y * 1.9) * depth * 0.12;
  const altitude = depth > 0 ? depth * 1.5 : HORIZON - y;
  const isStar = y < 60 && (x * x * 31 + y * y * 17 + x * y * 7) % 467 === 3;
  const color = isStar ? SUN : scenery((x + ripple) / HORIZON, altitude / HORIZON, threshold(x, y));
  return mix(rgb(color), [0, 0, 0], depth > 0 ? 0.22 : 0);
}

function scenery(across: number, up: number, dither: number): number {
  const hill = HILLS.findLast(([, level, phase]) => {
    const waves = [1, 2.3, 5.1, 11].map(
      (rate) => Math.sin(across * 3.1 * rate + phase * rate) / rate,
    );
    return up < level + 0.06 * waves.reduce((sum, wave) => sum + wave);
  });
  if (hill) return hill[0];
  const fromSun = Math.hypot(across - 1.25, up - 0.36);
  if (fromSun < 0.14) return SUN;
  const glow = Math.min(1, Math.max(0, 1.15 - up * 0.95 - fromSun * 0.22));
  return SKY[Math.floor(glow * (SKY.length - 1) + dither)] ?? SUN;
}
