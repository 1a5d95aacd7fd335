import type { PixelFormat } from "../types.ts";
import type { Encodable } from "./types.ts";
import { writeFrames } from "./write.ts";

/**
 * Encodes a picture as a PNG that holds its `data` exactly. Unlike a PNG from a canvas, it keeps
 * even the colour of transparent pixels. The bytes are the same in every browser and runtime.
 *
 * `picture` is anything with `width`, `height` and RGBA `data`, such as an `ImageData`. A
 * `Uint16Array` is written in 16 bits, and so is a `Float32Array` after clamping and rounding. The
 * PNG has a palette if the picture is 8-bit and has at most 256 colours. It has alpha only if a
 * pixel needs it.
 *
 * The resolution is the only metadata that is kept; `convert` keeps more. The first call loads the
 * WebAssembly module that writes files.
 *
 * @example
 * await writeFile("glenda.png", await toPng(await decode(bytes)));
 *
 * @throws {RangeError} If `data` does not have four samples for each pixel, the picture is a
 * channel from `readChannel`, or it is over 33,554,432 pixels wide.
 */
export async function toPng(picture: Encodable<PixelFormat>): Promise<Uint8Array<ArrayBuffer>> {
  return writeFrames([picture], { format: "png" });
}
