// MIFF with a palette and keys of the sample's own choosing, which `encode` does not offer.

import { deflateSync } from "node:zlib";
import { bytes, type Color } from "./drawing.ts";

/** A Zip frame of at most 256 colours. `keys` must give its size. */
export function paletteFrame(keys: string, palette: Color[], indexes: number[]): Uint8Array {
  const header = `id=ImageMagick  version=1.0
class=PseudoClass  colors=${palette.length}  matte=False
${keys}
colorspace=sRGB  compression=Zip
\f
:\x1a`;
  const deflated = deflateSync(Uint8Array.from(indexes));
  const length = [24, 16, 8, 0].map((shift) => deflated.length >> shift);
  return bytes(
    header,
    palette.flatMap((color) => color.slice(0, 3) as number[]),
    length,
    deflated,
  );
}
