// The worker's side of the gallery: it makes thumbnails.

import { loadIfSmall } from "../../engine/blob-source.ts";
import { type FontSample, sample } from "../../engine/font/sample.ts";
import { readStrip } from "../../engine/font/strip.ts";
import { guessFirstCode, Typeface } from "../../engine/font/typeface.ts";
import { shrink } from "../../engine/shrink.ts";
import { DecodeError, decode, type Font, type Format, inspect } from "../../lib/index.ts";
import { type Point, pixelShape } from "../../shared/geometry.ts";
import { counted, dimensions, SHORT_FORMAT_NAMES } from "../../shared/wording.ts";

export interface Thumbnail extends Partial<FontSample> {
  caption: string;
  /** The relative width and height of a pixel. */
  shape?: Point;
  /**
   * Set for a font. The main thread draws a font's thumbnail, since the glyphs are in other files,
   * which the worker cannot find.
   */
  font?: Font;
}

/**
 * A picture over these limits gets no thumbnail, since it would hold up the rest of the gallery.
 */
const OPTIONS = { partial: true, limits: { maxPixels: 40 << 20, maxUnwrappedBytes: 256 << 20 } };
/**
 * A picture that is more elongated than this is cropped: its thumbnail shows only its top or left
 * end.
 */
const MAX_ASPECT_RATIO = 4;

export const galleryService = {
  /** Makes a thumbnail of at most `side` pixels each way. On an error, returns only a caption. */
  async thumbnail(file: File, format: Format, side: number): Promise<Thumbnail> {
    try {
      return await thumbnailOf(file, format, side);
    } catch (error) {
      const isLarge = error instanceof DecodeError && error.code === "limit";
      return { caption: isLarge ? "too large to preview" : "cannot be shown" };
    }
  },
};

async function thumbnailOf(file: File, format: Format, side: number): Promise<Thumbnail> {
  const source = await loadIfSmall(file);
  if (format === "plan9-font") {
    const { font } = await inspect(source, OPTIONS);
    return { caption: `font · ${counted(font?.ranges.length ?? 0, "range")}`, font };
  }
  const picture = await decode(source, OPTIONS);
  const { width, height, info } = picture;
  const strip =
    info.sections.some(({ kind }) => kind === "glyph-table") && (await readStrip(source));
  if (strip) {
    const typeface = Typeface.ofStrip(strip, guessFirstCode(file.name));
    return { caption: `subfont · ${counted(strip.n, "glyph")}`, ...(await sample(typeface)) };
  }
  const longest = Math.max(side, MAX_ASPECT_RATIO * Math.min(width, height));
  const area = { x: 0, y: 0, width: Math.min(width, longest), height: Math.min(height, longest) };
  const pixels = await shrink(picture, area, Math.ceil(Math.max(area.width, area.height) / side));
  const caption = `${SHORT_FORMAT_NAMES[format]} · ${dimensions(picture)}`;
  return { caption, pixels, shape: pixelShape(info) };
}
