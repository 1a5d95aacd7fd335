// What the writers of every format do with bytes.

import { asBytes } from "./source.ts";
import type { Pixels } from "./types.ts";

/** A caller's pixels, once they are known to fill the picture. */
export function rgbaOf({ width, height, data }: Pixels): Uint8Array {
  const rgba = asBytes(data);
  const isSide = (side: number) => Number.isInteger(side) && side > 0;
  if (!isSide(width) || !isSide(height) || rgba?.length !== 4 * width * height) {
    throw new RangeError(`data must have 4 bytes for each of ${width} by ${height} pixels`);
  }
  return rgba;
}

export function joined(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}
