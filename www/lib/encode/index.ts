import type { PixelFormat } from "../types.ts";
import { checkedOptions } from "./options.ts";
import type { Encodable, EncodeOptions } from "./types.ts";
import { writeFrames } from "./write.ts";

/**
 * Writes a picture, or several as the frames of one file. The writers are loaded at the first call.
 *
 * MIFF holds 16 bits and floats as they are. For the other formats they are rounded to 8 bits.
 *
 * Frames share nothing, so a long sequence can be written a frame at a time and joined. The pixels
 * are not copied, so leave them unchanged until the call is over.
 *
 * @example
 * await writeFile("icon.bit", await encode(imageData, { format: "plan9", chan: "m8", dither: true }));
 *
 * @throws {RangeError} If a picture is malformed, or the options ask for what cannot be written.
 */
export async function encode(
  pictures: Encodable<PixelFormat> | readonly Encodable<PixelFormat>[],
  options: EncodeOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = checkedOptions(options);
  const frames = [pictures].flat();
  if (frames.length === 0) throw new RangeError("there is no picture to write");
  options.signal?.throwIfAborted();
  return writeFrames(frames, settings, options.signal);
}
