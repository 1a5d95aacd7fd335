// Identifies the colour space of a frame's stored samples. The space's name is not enough, since a
// MIFF's `RGB` may be linear light or sRGB.

import { openFrames } from "../frame.ts";
import type { FrameReader } from "../generated/converter/glue.js";
import type { Options, Source } from "../types.ts";

/**
 * Returns a key that is equal for frames with the same colour space and profile. The reader must
 * have read a frame's header with `pollHeader`.
 */
export function colorModelOf(reader: FrameReader): string {
  const signature = reader.colorSignature();
  if (signature) return `${signature}`;
  // An unsupported colour space has no signature, so its name serves as the key.
  const { fields } = reader.report().info;
  return fields.findLast(({ name }) => name.toLowerCase() === "colorspace")?.value ?? "";
}

/**
 * Reads the header of frame `options.frame`, and returns the key for its colour space and profile.
 * The frame must exist.
 */
export async function readColorModel(source: Source, options: Options): Promise<string> {
  const session = await openFrames(source, options);
  return session.finish(async (reader) => {
    await session.feeder.complete(() => reader.pollHeader(options.frame ?? 0));
    return colorModelOf(reader);
  });
}
