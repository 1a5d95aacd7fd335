// `files.ts` is imported statically. As a lazy chunk of a user's worker it would import that
// worker's entry script, which WebKit then evaluates a second time.

import { deferFailure } from "../source.ts";
import type { Source } from "../types.ts";
import { filePerFrame, oneFile } from "./files.ts";
import type { Converted, ConvertedFrame, ConvertOptions } from "./types.ts";

/**
 * Converts a file to PNG, a Plan 9 image, a picfile or MIFF, and lists what the conversion loses.
 * The source may be a picture in any format that `decode` reads, or a PNG.
 *
 * A stream is buffered to its end if all its headers decide how the first frame is written: with
 * both `keep` and `coalesce`, or when every frame is to go into one PNG. A Plan 9 image is not
 * finished early when a stream pauses, since a glyph table may follow.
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
