// Writes the MIFF frames that the package's `encode` cannot: those with a palette or floats, and
// with custom header keys.

import { deflateSync } from "node:zlib";
import { bytes, type Color } from "./drawing.ts";

/** Returns a Zip-compressed frame of at most 256 colours. */
export function paletteFrame(
  width: number,
  keys: string,
  palette: Color[],
  indexes: number[],
): Uint8Array {
  const header = headerOf(`class=PseudoClass  colors=${palette.length}  matte=False
columns=${width}  rows=${indexes.length / width}  depth=8
${keys}`);
  const colormap = palette.flatMap((color) => color.slice(0, 3) as number[]);
  return bytes(header, colormap, zipped(Uint8Array.from(indexes), width));
}

/** Returns a Zip-compressed RGB frame. Each float keeps only its top 16 bits, to compress well. */
export function floatFrame(width: number, keys: string, samples: number[]): Uint8Array {
  const header = headerOf(`class=DirectClass  colors=0  alpha-trait=Undefined
columns=${width}  rows=${samples.length / 3 / width}
${keys}
depth=32  quantum:format=floating-point`);
  const words = new Uint32Array(Float32Array.from(samples).buffer).map((word) => word & 0xffff0000);
  return bytes(header, zipped(Buffer.from(words.buffer).swap32(), 12 * width));
}

function headerOf(keys: string): string {
  return `id=ImageMagick  version=1.0\n${keys}\ncolorspace=sRGB  compression=Zip\n\f\n:\x1a`;
}

/**
 * Deflates the rows, and cuts the stream into equal chunks of up to a row's length. ImageMagick and
 * GraphicsMagick need that: they refuse a chunk that is much longer than a row, and they mistake a
 * final chunk that holds no pixels for the next frame.
 */
function zipped(rows: Uint8Array, rowLength: number): Uint8Array {
  const deflated = deflateSync(rows);
  const count = Math.ceil(deflated.length / rowLength);
  const startOf = (index: number) => Math.round((index * deflated.length) / count);
  const chunks = Array.from({ length: count }, (_, index) => {
    const chunk = deflated.subarray(startOf(index), startOf(index + 1));
    const length = [24, 16, 8, 0].map((shift) => chunk.length >> shift);
    return bytes(length, chunk);
  });
  return bytes(...chunks);
}
