// A PNG, in pieces.

import { transferred } from "../error.ts";
import type { Pacer } from "../pacer.ts";
import { chunk, SIGNATURE, words } from "./chunk.ts";
import { deflateBands } from "./deflater.ts";
import { chooseLayout, type Layout, type Raster } from "./scanlines.ts";

const BAND_BYTES = 256 << 10;

/** `ancillary` are whole chunks, for before the pixels. */
export async function stillPng(
  raster: Raster,
  ancillary: Uint8Array[],
  pacer: Pacer,
): Promise<Uint8Array[]> {
  const layout = await chooseLayout(raster, pacer);
  const parts = [...opening(raster, layout), ...ancillary, ...layout.chunks];
  await deflate(raster, layout, pacer, (bytes) => parts.push(chunk("IDAT", bytes)));
  return [...parts, chunk("IEND")];
}

/** The signature and the header. */
export function opening({ width, height }: Raster, { depth, colorType }: Layout): Uint8Array[] {
  const header = Uint8Array.of(...words(width, height), depth, colorType, 0, 0, 0);
  return [Uint8Array.from(SIGNATURE), chunk("IHDR", header)];
}

export function deflate(
  { height, rgba }: Raster,
  { isFiltered, rowLength, writeRow }: Layout,
  pacer: Pacer,
  take: (bytes: Uint8Array) => void,
): Promise<void> {
  async function* bands(): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    for (let y = 0; y < height; ) {
      const band = new Uint8Array(
        Math.min(height - y, Math.ceil(BAND_BYTES / rowLength)) * rowLength,
      );
      await pacer.repeat(() => {
        if (rgba.length === 0) throw transferred();
        for (let at = 0; at < band.length; at += rowLength) {
          writeRow(y++, band.subarray(at, at + rowLength));
        }
        return false;
      });
      yield band;
    }
  }
  return deflateBands(bands(), take, isFiltered);
}
