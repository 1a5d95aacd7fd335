// What converts is loaded on first use, script and all.

import { deferFailure } from "../source.ts";
import type { Source } from "../types.ts";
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
  return (await import("./files.ts")).wholeFile(source, options);
}

/** Like `convert`, but makes every frame a file of its own, each when it is asked for. */
export function convertFrames(
  source: Source,
  options: ConvertOptions,
): AsyncIterable<ConvertedFrame> {
  deferFailure(source);
  return (async function* () {
    yield* (await import("./files.ts")).files(source, options, true);
  })();
}
