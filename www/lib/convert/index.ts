// `files.ts` is imported statically. As a lazy chunk of a user's worker it would import that worker's
// entry script, which WebKit then evaluates a second time.

import { deferFailure } from "../source.ts";
import type { Source } from "../types.ts";
import { filePerFrame, oneFile } from "./files.ts";
import type { Converted, ConvertedFrame, ConvertOptions } from "./types.ts";

/**
 * Converts a file in any format that is read, or a PNG, and says what that has lost.
 *
 * @example
 * const { bytes, losses } = await convert(file, { format: "png", keep: true });
 *
 * @throws {DecodeError} If the file cannot be read.
 * @throws {RangeError} If it lacks the frame, or the options ask for what cannot be written.
 */
export async function convert(source: Source, options: ConvertOptions): Promise<Converted> {
  deferFailure(source);
  const { bytes, losses, warnings } = await oneFile(source, options);
  return { bytes, losses, warnings };
}

/** Like `convert`, but makes every frame a file of its own, each when it is asked for. */
export function convertFrames(
  source: Source,
  options: ConvertOptions,
): AsyncIterable<ConvertedFrame> {
  deferFailure(source);
  return filePerFrame(source, options);
}
