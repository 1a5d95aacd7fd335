// `files.ts` is imported statically on purpose. If it were lazily loaded inside a user's bundled
// worker, its chunk would import that worker's entry script, and WebKit would evaluate the script a
// second time.

import { deferFailure } from "../source.ts";
import type { Source } from "../types.ts";
import { filePerFrame, oneFile } from "./files.ts";
import type { Converted, ConvertedFrame, ConvertOptions } from "./types.ts";

/**
 * Converts a file to PNG, a Plan 9 image, a picfile or MIFF, and lists what the conversion loses.
 * The source may be a picture in any format that `decode` reads, or a PNG.
 *
 * A stream is buffered to its end in two cases, because later headers affect how the first frame is
 * written:
 *
 * - Both `keep` and `coalesce` are set.
 * - Every frame is to go into one PNG.
 *
 * If a stream pauses after a Plan 9 image, the conversion keeps waiting, since a glyph table may
 * follow.
 *
 * @example
 * const { bytes, losses } = await convert(file, { format: "png", keep: true });
 *
 * @throws {DecodeError} If the file cannot be read.
 * @throws {RangeError} If the file has no such frame, or the options ask for something that cannot
 * be written.
 */
export async function convert(source: Source, options: ConvertOptions): Promise<Converted> {
  deferFailure(source);
  const { bytes, losses, warnings } = await oneFile(source, options);
  return { bytes, losses, warnings };
}

/**
 * Like `convert`, but yields a separate file for every frame, each only when the loop asks for it.
 * If `options.frame` is a number, it yields only that frame.
 *
 * A file's `losses` and `warnings` can still grow, until the next file is yielded or the loop ends.
 */
export function convertFrames(
  source: Source,
  options: ConvertOptions,
): AsyncIterable<ConvertedFrame> {
  deferFailure(source);
  return filePerFrame(source, options);
}
