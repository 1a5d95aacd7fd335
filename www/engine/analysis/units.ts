// The numbers that a user reads values in. Inside, all run from 0 to 1.

import type { Channel } from "../../lib/index.ts";

/** The sample that stands for 1. */
export function unitOfChannel({ bits, float }: Channel): number {
  return float ? 1 : 2 ** bits - 1;
}

/** The same for the colours that these channels give. */
export function unitOfColors(channels: Channel[]): number {
  if (channels.some(({ bits, float }) => float || bits > 16)) return 1;
  return isDeep(channels) ? 65535 : 255;
}

/** Whether 8 bits cannot show all that they hold. */
export function isDeep(channels: Channel[]): boolean {
  return channels.some(({ bits }) => bits > 8);
}

/** A value in its unit, with no more digits than a single-precision number has. */
export function inUnit(value: number, unit: number): number {
  const scaled = value * unit;
  const isWhole = unit > 1 && Math.abs(scaled - Math.round(scaled)) < 0.005;
  return isWhole ? Math.round(scaled) : Number(scaled.toPrecision(6));
}
