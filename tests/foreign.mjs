// Pictures in other programs' formats.

import { execFileSync } from "node:child_process";
import { crc32, deflateSync } from "node:zlib";
import { ensureMagicks } from "../scripts/setup/magick.mjs";

const [program] = (await ensureMagicks()).ImageMagick;

export const magick = (input, ...args) => execFileSync(program, args, { input });

const word = (number) => Buffer.from(number.toString(16).padStart(8, "0"), "hex");

export function chunkOf(type, data) {
  const checked = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
  return Buffer.concat([word(data.length), checked, word(crc32(checked))]);
}

/** Returns a PNG. `layout` is the last five bytes of IHDR, and by default means 8-bit grey. */
export function pngOf(width, height, pixelData, layout = [8, 0, 0, 0, 0]) {
  const header = Buffer.concat([word(width), word(height), Buffer.from(layout)]);
  const signature = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
  return Buffer.concat([signature, chunkOf("IHDR", header), pixelData, chunkOf("IEND", "")]);
}

/**
 * Returns an APNG. Each frame is a one-row picture with an `x`, and optionally `blends` and
 * `clears`. The first frame sets the page's size.
 */
export function apngOf(frames, { milliseconds, iterations }) {
  const words = (...numbers) => Buffer.concat(numbers.map(word));
  let sequenceNumber = 0;
  const chunks = frames.flatMap(({ width, data, x, blends, clears }, index) => {
    const area = words(sequenceNumber++, width, 1, x, 0, (milliseconds << 16) + 1000);
    const control = chunkOf("fcTL", [...area, clears ? 1 : 0, blends ? 1 : 0]);
    const row = deflateSync(Buffer.from([0, ...data]));
    if (index === 0) return [control, chunkOf("IDAT", row)];
    return [control, chunkOf("fdAT", [...word(sequenceNumber++), ...row])];
  });
  const animation = chunkOf("acTL", words(frames.length, iterations));
  return pngOf(frames[0].width, 1, Buffer.concat([animation, ...chunks]), [8, 6, 0, 0, 0]);
}

/** Like `apngOf`. Each `x` must be even. */
export function webpOf(frames, { milliseconds, iterations }) {
  const triples = (...numbers) => numbers.flatMap((number) => [number, number >> 8, number >> 16]);
  const framed = (type, data) => [...Buffer.from(type), ...word(data.length).reverse(), ...data];
  const chunks = frames.flatMap(({ width, data, x, blends, clears }) => {
    const recipe = `-size ${width}x1 -depth 8 rgba:- -define webp:lossless=true webp:-`;
    const still = magick(Buffer.from(data), ...recipe.split(" "));
    const flags = (blends ? 0 : 2) + (clears ? 1 : 0);
    const fields = [...triples(x / 2, 0, width - 1, 0, milliseconds), flags];
    return framed("ANMF", [...fields, ...still.subarray(still.indexOf("VP8L"))]);
  });
  const extension = framed("VP8X", [0x12, 0, 0, 0, ...triples(frames[0].width - 1, 0)]);
  const animation = framed("ANIM", [0, 0, 0, 0, iterations, 0]);
  return Buffer.from(
    framed("RIFF", [...Buffer.from("WEBP"), ...extension, ...animation, ...chunks]),
  );
}
