// The worker's side of reading fonts and subfonts.

import { loadIfSmall } from "../../engine/blob-source.ts";
import { readStrip, type Strip } from "../../engine/font/strip.ts";
import { type FontRange, inspect } from "../../lib/index.ts";

export const fontService = {
  /** Reads a subfont's glyphs and metrics. Returns undefined if the file is not a subfont. */
  async strip(file: Blob): Promise<Strip | undefined> {
    return readStrip(await loadIfSmall(file));
  },

  /** Returns a font's ranges, or an empty list if the file is not a readable font. */
  async ranges(file: Blob): Promise<FontRange[]> {
    const info = await loadIfSmall(file)
      .then((source) => inspect(source, { partial: true }))
      .catch(() => undefined);
    return info?.font?.ranges ?? [];
  },
};
