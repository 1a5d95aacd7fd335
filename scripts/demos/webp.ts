// Encodes the demos' previews as WebP. They must fit in the download size limit of the viewer's
// first screen.

import { readFileSync } from "node:fs";
import { ImageMagick, initializeImageMagick, MagickFormat } from "@imagemagick/magick-wasm";
import { toPng } from "../../www/lib/encode/png.ts";
import type { Pixels } from "../../www/lib/index.ts";

const MAX_LOSSLESS_BYTES = 3000;
/** At 100, libwebp tries every setting, which takes seconds for each picture. */
const LOSSLESS_EFFORT = 99;
const LOSSY = { width: 192, height: 144, quality: 50 };

let loading: Promise<void> | undefined;

/** Returns a lossless WebP if that is small enough, and otherwise a smaller, lossy one. */
export async function toWebp(picture: Pixels): Promise<Uint8Array> {
  const wasm = new URL(import.meta.resolve("@imagemagick/magick-wasm/magick.wasm"));
  loading ??= initializeImageMagick(readFileSync(wasm));
  await loading;
  return ImageMagick.read(await toPng(picture), (image) => {
    const write = (isLossless: boolean) => {
      image.settings.setDefine(MagickFormat.WebP, "lossless", isLossless);
      image.quality = isLossless ? LOSSLESS_EFFORT : LOSSY.quality;
      return image.write(MagickFormat.WebP, (bytes) => bytes.slice());
    };
    image.strip();
    image.settings.setDefine(MagickFormat.WebP, "method", 6);
    const exact = write(true);
    if (exact.length <= MAX_LOSSLESS_BYTES) return exact;
    image.resize(LOSSY.width, LOSSY.height);
    return write(false);
  });
}
