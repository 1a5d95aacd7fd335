import type { PixelFormat } from "../types.ts";
import type { Encodable } from "./types.ts";
import { writeFrames } from "./write.ts";

/**
 * Writes a picture as a PNG that holds its `data` exactly, which a canvas cannot promise. Floats,
 * which PNG lacks, are clamped and rounded to 16 bits.
 *
 * An `ImageData` will do. Of a decoded picture's metadata, only the resolution is kept. The
 * writers are loaded at the first call.
 *
 * @example
 * await writeFile("glenda.png", await toPng(await decode(bytes)));
 *
 * @throws {RangeError} If `data` does not have four samples for each pixel.
 */
export async function toPng(picture: Encodable<PixelFormat>): Promise<Uint8Array<ArrayBuffer>> {
  return writeFrames([picture], { format: "png" });
}
