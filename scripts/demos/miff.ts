// MIFF with a palette or floats, and keys of the sample's own choosing, which `encode` does not offer.

import { deflateSync } from "node:zlib";
import { bytes, type Color } from "./drawing.ts";

/** A Zip frame of at most 256 colours. `keys` must give its size. */
export function paletteFrame(keys: string, palette: Color[], indexes: number[]): Uint8Array {
  const header = headerOf(`class=PseudoClass  colors=${palette.length}  matte=False\n${keys}`);
  const colormap = palette.flatMap((color) => color.slice(0, 3) as number[]);
  return bytes(header, colormap, zipped(Uint8Array.from(indexes)));
}

/** A Zip frame of red, green and blue. Each sample keeps only its upper half, so that it compresses. */
export function floatFrame(keys: string, samples: number[]): Uint8Array {
  const header = headerOf(
    `class=DirectClass  colors=0  alpha-trait=Undefined\n${keys}\ndepth=32  quantum:format=floating-point`,
  );
  const words = new Uint32Array(Float32Array.from(samples).buffer).map((word) => word & 0xffff0000);
  return bytes(header, zipped(Buffer.from(words.buffer).swap32()));
}

function headerOf(keys: string): string {
  return `id=ImageMagick  version=1.0\n${keys}\ncolorspace=sRGB  compression=Zip\n\f\n:\x1a`;
}

function zipped(rows: Uint8Array): Uint8Array {
  const deflated = deflateSync(rows);
  const length = [24, 16, 8, 0].map((shift) => deflated.length >> shift);
  return bytes(length, deflated);
}
