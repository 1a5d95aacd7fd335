import { inspect, readChannel, type Source, type Subfont, type Warning } from "../../lib/index.ts";
import type { Rect } from "../../shared/geometry.ts";

/** A subfont's glyph table, and the image that holds its glyphs side by side. */
export interface Strip extends Subfont {
  /** The image's rectangle, in the coordinates that the glyph table uses. */
  bounds: Rect;
  /** How much ink each pixel has, from 0 to 255. */
  coverage: Uint8ClampedArray;
  warnings: Warning[];
}

/**
 * The channels that can be the mask for drawing text. Plan 9 uses the first one that the image has.
 */
const MASK_CHANNELS = ["alpha", "gray", "green"] as const;
const LIMITS = { maxPixels: 64 << 20, maxUnwrappedBytes: 256 << 20 };

/** Reads a subfont. Returns undefined if the file is not one. */
export async function readStrip(source: Source): Promise<Strip | undefined> {
  const options = { partial: true, limits: LIMITS };
  const { subfont, frames } = await inspect(source, options);
  const kinds = frames[0]?.channels.map(({ kind }) => kind);
  if (!subfont || !kinds) return undefined;
  const mask = MASK_CHANNELS.map((kind) => kinds.indexOf(kind)).find((index) => index >= 0) ?? 0;
  const { data, bits, width, height, info, warnings } = await readChannel(source, mask, options);
  const gain = 255 / (2 ** bits - 1);
  const coverage = new Uint8ClampedArray(data.length);
  for (let at = 0; at < data.length; at++) coverage[at] = Number(data[at]) * gain;
  return { ...subfont, bounds: { x: 0, y: 0, ...info.origin, width, height }, coverage, warnings };
}
