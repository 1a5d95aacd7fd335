// The worker's side of reading subfonts.

import { load } from "../../engine/blob-source.ts";
import { readStrip, type Strip } from "../../engine/font/strip.ts";

export const fontService = {
  /** Gives nothing if the file is not a subfont. */
  async strip(file: Blob): Promise<Strip | undefined> {
    return readStrip(await load(file));
  },
};
