// Draws a few of a typeface's glyphs, for its thumbnail.

import type { Pixels } from "../../lib/index.ts";
import type { Typeface } from "./typeface.ts";
import { drawLines, glyphsOf, wrapped } from "./typeset.ts";

export interface FontSample {
  pixels: Pixels;
  metrics: { height: number; isMonospaced: boolean };
}

/**
 * The size of a font's thumbnail, in the font's own pixels. It is the same for all fonts, so that
 * their glyph sizes can be compared.
 */
export const SAMPLE_SIZE = { width: 64, height: 56 };
const MAX_EXAMINED_CHARACTERS = 256;
const FIRST_PRINTABLE = 0x21;
const PAST_PRINTABLE = 0x7f;
const FIRST_LETTER = 0x41;

export async function sample(typeface: Typeface): Promise<FontSample> {
  const asciiFrom = (code: number) =>
    glyphsOf(typeface, typeface.placeOf(code), typeface.placeOf(PAST_PRINTABLE));
  const ascii = await asciiFrom(FIRST_PRINTABLE);
  const fromLetters = await asciiFrom(FIRST_LETTER);
  // A monospaced font may have wider glyphs for other scripts, so judge its spacing by its ASCII
  // glyphs, if it has any.
  const examined = ascii.length > 0 ? ascii : await glyphsOf(typeface, 0, MAX_EXAMINED_CHARACTERS);
  const rows = Math.max(1, Math.floor(SAMPLE_SIZE.height / typeface.height));
  const lines = wrapped(fromLetters.length > 0 ? fromLetters : examined, SAMPLE_SIZE.width).slice(
    0,
    rows,
  );
  const isMonospaced = new Set(examined.map(({ width }) => width)).size === 1;
  return { pixels: drawLines(typeface, lines), metrics: { height: typeface.height, isMonospaced } };
}
