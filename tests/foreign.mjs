// Pictures in other programs' formats.

import { execFileSync } from "node:child_process";
import { crc32 } from "node:zlib";
import { ensureMagicks } from "../scripts/setup/magick.mjs";

const [program] = (await ensureMagicks()).ImageMagick;

export const magick = (input, ...args) => execFileSync(program, args, { input });

const word = (number) => Buffer.from(number.toString(16).padStart(8, "0"), "hex");

export function chunkOf(type, data) {
  const checked = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([word(data.length), checked, word(crc32(checked))]);
}

/** Of 8-bit grey, unless `layout` gives the header other last bytes. */
export function pngOf(width, height, pixelData, layout = [8, 0, 0, 0, 0]) {
  const header = Buffer.concat([word(width), word(height), Buffer.from(layout)]);
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return Buffer.concat([signature, chunkOf("IHDR", header), pixelData, chunkOf("IEND", "")]);
}
