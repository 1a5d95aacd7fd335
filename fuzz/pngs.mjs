// Small PNGs in several layouts, with every kind of chunk. The fuzz target fills in the checksums.

import { deflateSync } from "node:zlib";
import { bytes, profiles } from "./profiles.mjs";

/** @type {(type: string, ...parts: (string | number | Buffer)[]) => Buffer} */
const chunk = (type, ...parts) => bytes(bytes(...parts).length, type, ...parts, 0);

/** Deflates without compression, so that a mutated byte changes the content directly. */
const stored = (/** @type {Buffer | string} */ content) => deflateSync(content, { level: 0 });
const rows = stored(Buffer.alloc(120, "\0\0\x01\0\x02\0\x04"));
const control = (/** @type {number} */ number) =>
  chunk("fcTL", number, 3, 3, 0, 0, 0x7_0064, "\x02\x01");

const EXTRAS = [
  [chunk("tEXt", "comment\0a}\\\n"), chunk("iTXt", "XML:com.adobe.xmp\0\0\0\0\0<x/>")],
  [
    chunk("zTXt", "Raw profile type iptc\0\0", stored("\niptc\n 2\n1c02\n")),
    chunk("eXIf", "MM\0*", 8, 0),
  ],
  [chunk("pHYs", 2835, 5670, "\x01"), chunk("oFFs", 1, 2, "\0"), chunk("caNv", 9, 9, 1, 2)],
  [chunk("gAMA", 100_000), chunk("cHRM", 1, 2, 3, 4, 5, 6, 7, 8), chunk("tIME", "1234567")],
  [chunk("tRNS", "\0\x01"), chunk("bKGD", "\0\0")],
  [chunk("sRGB", "\x02"), chunk("gAMA", 100_000), chunk("orNT", "\x06"), chunk("tEXt", "Title\0a")],
  [
    chunk(
      "plAN",
      "\0\x01",
      3,
      3,
      "\x08x8r8g8b8\x01\x07",
      `${"1 ".padStart(12).repeat(3)}\0\0\0\x03\0\x03\x03\0\0\0\0\0`,
    ),
  ],
  [chunk("acTL", 2, 0), control(0)],
  ...profiles.slice(0, 3).map((profile) => [chunk("iCCP", "a\0\0", stored(profile))]),
];

/** Each entry is IHDR's bit depth and colour type. */
const LAYOUTS = ["\x01\0", "\x10\0", "\x08\x02", "\x02\x03", "\x08\x04", "\x10\x06"];

export const pngs = LAYOUTS.flatMap((layout) =>
  EXTRAS.map((extras, number) =>
    bytes(
      Buffer.from("89504e470d0a1a0a", "hex"),
      chunk("IHDR", 3, 3, layout, number % 2 ? "\0\0\0" : "\0\0\x01"),
      chunk("PLTE", "abcdefghi"),
      ...extras,
      chunk("IDAT", rows),
      ...(extras[0]?.includes("acTL") ? [control(1), chunk("fdAT", 2, rows)] : []),
      chunk("IEND"),
    ),
  ),
);
