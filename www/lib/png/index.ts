import { joined, rgbaOf } from "../bytes.ts";
import type { Encodable } from "../encode/types.ts";
import { Pacer } from "../pacer.ts";
import type { PixelFormat } from "../types.ts";
import { chunk, words } from "./chunk.ts";
import { stillPng } from "./file.ts";

const PERCEPTUAL = 0;
const FLOAT_PIXEL_LENGTH = 16;
const UNITS_PER_METRE = { inch: 1 / 0.0254, centimeter: 100 };

/**
 * Writes a picture as a PNG that holds its `data` exactly, which a canvas cannot promise. Floats,
 * which PNG lacks, are clamped and rounded to 16 bits.
 *
 * An `ImageData` will do. Of a decoded picture's metadata, only the resolution is kept.
 *
 * @example
 * await writeFile("glenda.png", await toPng(await decode(bytes)));
 *
 * @throws {RangeError} If `data` does not have four samples for each pixel.
 */
export async function toPng(picture: Encodable<PixelFormat>): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height, info, data } = picture;
  let rgba = rgbaOf(picture);
  const pacer = new Pacer();
  if (rgba.length === width * height * FLOAT_PIXEL_LENGTH) rgba = await toWords(data, pacer);
  const ancillary = [chunk("sRGB", Uint8Array.of(PERCEPTUAL)), ...density(info)];
  return joined(await stillPng({ width, height, rgba }, ancillary, pacer));
}

async function toWords(floats: ArrayLike<number>, pacer: Pacer): Promise<Uint8Array> {
  const levels = new Uint16Array(floats.length);
  let at = 0;
  await pacer.repeat(() => {
    for (const end = Math.min(levels.length, at + (1 << 18)); at < end; at++) {
      levels[at] = Math.max(0, Math.min(1, floats[at] ?? 0)) * 65535 + 0.5;
    }
    return at < levels.length;
  });
  return new Uint8Array(levels.buffer);
}

function density({ resolution, orientation = 1, isTurned }: Encodable["info"] = {}) {
  if (!resolution) return [];
  const { x, y, unit } = resolution;
  // Orientations from 5 on swap the axes.
  const counts = (isTurned && orientation >= 5 ? [y, x] : [x, y]).map((count) =>
    Math.round(count * UNITS_PER_METRE[unit ?? "inch"]),
  );
  if (!counts.every((count) => count > 0 && count < 2 ** 31)) return [];
  return [chunk("pHYs", Uint8Array.of(...words(...counts), unit ? 1 : 0))];
}
