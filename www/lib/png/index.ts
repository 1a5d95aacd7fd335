import { joined, rgbaOf } from "../bytes.ts";
import type { Encodable } from "../encode/types.ts";
import { transferred } from "../error.ts";
import { hostClass } from "../host.ts";
import { Pacer } from "../pacer.ts";
import { transform } from "../transform.ts";
import { chunk, SIGNATURE, words } from "./chunk.ts";
import { chooseLayout, type Layout } from "./scanlines.ts";

const PERCEPTUAL = 0;
const BAND_BYTES = 256 << 10;
const UNITS_PER_METRE = { inch: 1 / 0.0254, centimeter: 100 };

/**
 * Writes a picture as a PNG that holds its `data` exactly, which a canvas cannot promise.
 *
 * An `ImageData` will do. Of a decoded picture's metadata, only the resolution is kept.
 *
 * @example
 * await writeFile("glenda.png", await toPng(await decode(bytes)));
 *
 * @throws {RangeError} If `data` does not have four bytes for each pixel.
 */
export async function toPng(picture: Encodable): Promise<Uint8Array<ArrayBuffer>> {
  const { width, height, info } = picture;
  const rgba = rgbaOf(picture);
  const pacer = new Pacer();
  const layout = await chooseLayout(rgba, width, pacer);
  const header = [...words(width, height), layout.depth, layout.colorType, 0, 0, 0];
  const parts = [
    Uint8Array.from(SIGNATURE),
    chunk("IHDR", Uint8Array.from(header)),
    chunk("sRGB", Uint8Array.of(PERCEPTUAL)),
    ...density(info),
    ...layout.chunks,
  ];
  const deflater = new (hostClass("CompressionStream"))("deflate");
  const bands = bandsOf(rgba, layout, height, pacer);
  await transform(bands, deflater, (bytes) => parts.push(chunk("IDAT", bytes)));
  parts.push(chunk("IEND"));
  return joined(parts);
}

async function* bandsOf(
  rgba: Uint8Array,
  { rowLength, writeRow }: Layout,
  height: number,
  pacer: Pacer,
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  for (let y = 0; y < height; ) {
    const count = Math.min(height - y, Math.ceil(BAND_BYTES / rowLength));
    const band = new Uint8Array(count * rowLength);
    await pacer.pause();
    if (rgba.length === 0) throw transferred();
    for (let at = 0; at < band.length; at += rowLength) {
      writeRow(y++, band.subarray(at, at + rowLength));
    }
    yield band;
  }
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
