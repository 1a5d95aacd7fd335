// A Plan 9 font of two subfonts. Its glyphs are drawn in relic-glyphs.txt, in the order of their
// codes.

import { readFileSync } from "node:fs";
import { bytes, type Demo, paint, rgb } from "./drawing.ts";

/** A glyph as rows of `#` and `.`, including the blank space around it. */
type GlyphRows = string[];

const HEIGHT = 11;
const ASCENT = 8;
const FIRST_ASCII = 0x20;
const ASCII_COUNT = 95;
const FONT = `${HEIGHT} ${ASCENT}\n0x0020 0x007e relic.0020\n0x2190 0x2193 relic.2190\n`;
const PREVIEW_LINES = ["Relic", "Aa Bb Gg", "0123 &?"];

export function relic(): Demo {
  const sheet = readFileSync(new URL("relic-glyphs.txt", import.meta.url), "utf8");
  const glyphs = sheet
    .trim()
    .split(/\r?\n\r?\n/)
    .flatMap(glyphsOf);
  const files = {
    "relic.font": bytes(FONT),
    "relic.0020": subfont(glyphs.slice(0, ASCII_COUNT)),
    "relic.2190": subfont(glyphs.slice(ASCII_COUNT)),
  };
  const text = PREVIEW_LINES.flatMap((line) =>
    sideBySide([...line].map((letter) => glyphs[letter.charCodeAt(0) - FIRST_ASCII] ?? [])),
  );
  const preview = paint(320, 240, (x, y) =>
    rgb(text[Math.floor(y / 6) - 4]?.[Math.floor(x / 6) - 6] === "#" ? 0x23211c : 0xffffea),
  );
  return { files, preview };
}

function glyphsOf(paragraph: string): GlyphRows[] {
  const rows = paragraph.split(/\r?\n/).map((row) => row.split(" "));
  return (rows[0] ?? []).map(({ length }, index) => {
    const blank = ".".repeat(length + 1);
    return [blank, ...rows.map((row) => `${row[index]}.`), blank];
  });
}

function sideBySide(glyphs: GlyphRows[]): string[] {
  return Array.from({ length: HEIGHT }, (_, y) => glyphs.map((glyph) => glyph[y]).join(""));
}

function subfont(glyphs: GlyphRows[]): Uint8Array {
  const toByte = (bits: string) =>
    Number.parseInt(bits.padEnd(8, ".").replaceAll("#", "1").replaceAll(".", "0"), 2);
  const pixels = sideBySide(glyphs).flatMap((row) => row.match(/.{1,8}/g)?.map(toByte) ?? []);
  const table: number[] = [];
  let x = 0;
  for (const width of [...glyphs.map(([row = ""]) => row.length), 0]) {
    table.push(x & 255, x >> 8, 0, HEIGHT, 0, width);
    x += width;
  }
  return bytes(
    columns("k1", 0, 0, x, HEIGHT),
    pixels,
    columns(glyphs.length, HEIGHT, ASCENT),
    table,
  );
}

function columns(...words: (string | number)[]): string {
  return words.map((word) => `${String(word).padStart(11)} `).join("");
}
