// Identifies the colour space of a frame's stored samples. The space's name is not enough, since a
// MIFF's `RGB` may be linear light or sRGB.

import { openFrames } from "../frame.ts";
import type { FrameReader } from "../generated/converter/glue.js";
import type { Options, Source } from "../types.ts";

/**
 * Returns a key that is equal for frames with the same colour space and profile. `pollHeader` must
 * have opened a frame.
 */
export function colorModelOf(reader: FrameReader): string {
  const signature = reader.colorSignature();
  if (signature) return `${signature}`;
  // An unsupported space has only its name.
  const { fields } = reader.report().info;
  return fields.findLast(({ name }) => name.toLowerCase() === "colorspace")?.value ?? "";
}

/** Returns `colorModelOf` for `options.frame`, which the file must have. */
export async function readColorModel(source: Source, options: Options): Promise<string> {
  const session = await openFrames(source, options);
  return session.finish(async (reader) => {
    await session.feeder.complete(() => reader.pollHeader(options.frame ?? 0));
    return colorModelOf(reader);
  });
}
