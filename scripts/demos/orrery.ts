// A MIFF animation: planets round a sun. Later frames hold only the part of the canvas that moves.

import { bytes, type Demo, grid, paint, rgb, threshold } from "./drawing.ts";
import { paletteFrame } from "./miff.ts";

const WIDTH = 160;
const HEIGHT = 120;
const FRAMES = 60;
const MOVING = { x: 4, y: 26, width: 152, height: 68 };
const PALETTE = [
  0x0d1030, 0x2b2f63, 0xf4f0ff, 0x5a2a4a, 0xf2903d, 0xffe9a0, 0x6b3526, 0xe08a5a, 0x1c4a86,
  0x63c2e8, 0x4b3c80, 0xc9a8f0,
].map(rgb);
const SPACE = 0;
const ORBIT = 1;
const STAR = 2;
const GLOW = 3;
const SUN = 4;
const CORE = 5;
const TILT = 0.38;
/** A planet's day colour follows its night colour in the palette. */
const PLANETS = [
  { orbit: 27, radius: 3, turns: 3, phase: 2.6, night: 6 },
  { orbit: 46, radius: 5, turns: 2, phase: 4, night: 8 },
  { orbit: 67, radius: 7, turns: 1, phase: 0.7, night: 10 },
];

export function orrery(): Demo {
  const frames = Array.from({ length: FRAMES }, (_, frame) => {
    const { x, y, width, height } =
      frame > 0 ? MOVING : { x: 0, y: 0, width: WIDTH, height: HEIGHT };
    const keys = `page=${WIDTH}x${HEIGHT}+${x}+${y}
scene=${frame}  delay=6  ticks-per-second=100  iterations=0`;
    const indexes = grid(width, height, (across, down) =>
      indexAt(x + across, y + down, frame / FRAMES),
    );
    return paletteFrame(width, keys, PALETTE, indexes);
  });
  const preview = paint(
    2 * WIDTH,
    2 * HEIGHT,
    (x, y) => PALETTE[indexAt(x >> 1, y >> 1, 0)] ?? rgb(0),
  );
  return { files: { "orrery.miff": bytes(...frames) }, preview };
}

function indexAt(x: number, y: number, time: number): number {
  const across = x + 0.5 - WIDTH / 2;
  const down = y + 0.5 - HEIGHT / 2;
  const fromSun = Math.hypot(across, down);
  const dither = threshold(x, y);
  for (const { orbit, radius, turns, phase, night } of PLANETS) {
    const angle = phase + 2 * Math.PI * turns * time;
    const right = Math.cos(angle);
    const near = Math.sin(angle);
    const dx = (across - orbit * right) / radius;
    const dy = (down - orbit * near * TILT) / radius;
    if (dx * dx + dy * dy > 1 || (near < 0 && fromSun < 13)) continue;
    const light = -dx * right - near * (0.6 * dy + 0.5 * Math.sqrt(1 - dx * dx - dy * dy));
    return light + 0.4 > dither * 0.6 ? night + 1 : night;
  }
  if (fromSun < 13) return fromSun < 8 + 5 * dither ? CORE : SUN;
  if (fromSun < 14 + 9 * dither) return GLOW;
  const reach = Math.hypot(across, down / TILT);
  const slope = Math.hypot(across, down / TILT ** 2) / reach;
  if (PLANETS.some(({ orbit }) => Math.abs(reach - orbit) < slope / 2)) return ORBIT;
  return [STAR, ORBIT, ORBIT][(x * x * 31 + y * y * 17 + x * y * 7 + x) % 331] ?? SPACE;
}
