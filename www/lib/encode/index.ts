import type { PixelFormat } from "../types.ts";
import { checkedOptions } from "./options.ts";
import type { Encodable, EncodeOptions } from "./types.ts";
import { writeFrames } from "./write.ts";

/**
 * Encodes a picture, or several as the frames of one file, and returns the file's bytes.
 *
 * MIFF keeps 16-bit and float samples. For the other formats they are rounded to 8 bits.
 *
 * Frames are independent, so a long sequence can be encoded a frame at a time and the results
 * concatenated. The pixels are not copied, so leave them unchanged until the call is over. The
 * first call loads the WebAssembly module that writes files.
 *
 * @example
 * const bytes = await encode(imageData, { format: "plan9", chan: "m8", dither: true });
 * await writeFile("icon.bit", bytes);
 *
 * @throws {RangeError} If a picture is malformed, or the options ask for what cannot be written.
 * @throws {TypeError} If an option has the wrong type.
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
