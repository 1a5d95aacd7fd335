// Helpers for byte arrays, which the writers of every format share.

import { classOf } from "./host.ts";
import { asBytes } from "./reader.ts";
import type { PixelFormat, Pixels } from "./types.ts";

/** The bytes per pixel, by the class of the array. Any other class has 4. */
const DEEP_PIXEL_LENGTHS: Record<string, number> = { Uint16Array: 8, Float32Array: 16 };

/** Returns a caller's pixels as bytes. Throws unless each pixel has 4, 8 or 16 bytes. */
export function rgbaOf(picture: Pixels<PixelFormat>): Uint8Array {
  const { width, height, data }: Pixels<PixelFormat> = Object(picture);
  if (typeof width !== "number" || typeof height !== "number") {
    throw new RangeError("a picture needs a width, a height and data; was an await forgotten?");
  }
  if (![width, height].every((side) => Number.isInteger(side) && side > 0)) {
    throw new RangeError(`a picture cannot be ${width} by ${height} pixels`);
  }
  // Reject a result of `readChannel`. A 32-bit channel has as many bytes as 8-bit RGBA, so the
  // length check below would not catch it.
  if ("bits" in picture && "float" in picture) {
    throw new RangeError("a channel from readChannel is not a picture: its data is not RGBA");
  }
  const rgba = asBytes(data);
  if (!rgba) throw new RangeError("data must be a Uint8ClampedArray, or another typed array");
  const pixelLength = DEEP_PIXEL_LENGTHS[classOf(data)] ?? 4;
  // Also accept 4 bytes per pixel from any integer array, since it may be just a wider view of
  // 8-bit pixels.
  const lengths = classOf(data).startsWith("Float") ? [pixelLength] : [4, pixelLength];
  if (!lengths.includes(rgba.length / (width * height))) {
    throw new RangeError(
      `data must have ${pixelLength} bytes for each of ${width} by ${height} pixels`,
    );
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
