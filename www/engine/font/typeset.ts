// Draws text by the rules of plan9port's libdraw, in black on a transparent background.

import type { Pixels } from "../../lib/index.ts";
import { clamp } from "../../shared/geometry.ts";
import type { PlacedGlyph, Typeface } from "./typeface.ts";

export interface Typeset extends Pixels {
  /** The code points that have no glyph. */
  lacking: number[];
  /** False if there are more lines than the picture can hold. */
  isComplete: boolean;
}

/** Where a glyph is drawn: the left edge of its ink, and the top and bottom of its line. */
interface GlyphSlot {
  x: number;
  lineTop: number;
  lineBottom: number;
  /** How far the glyph is moved down in its line, so that the baselines of all subfonts meet. */
  baselineShift: number;
}

/**
 * Limits the size of a drawing. A font's metrics can be arbitrarily large, and the result must fit
 * a canvas.
 */
const MAX_SIDE = 4096;
/** Text wraps at this width. Its canvas is a little wider, for overhanging ink. */
const MAX_TEXT_WIDTH = 16_000;
const MAX_TEXT_CANVAS_WIDTH = 16_384;
const MAX_LINE_HEIGHT = 256;
const MAX_SHEET_CHARACTERS = 1 << 16;

export async function typeset(typeface: Typeface, text: string): Promise<Typeset> {
  const lacking = new Set<number>();
  const find = async (character: string) => {
    const code = character.codePointAt(0) ?? 0;
    const glyph = await typeface.glyph(code);
    if (!glyph) lacking.add(code);
    // Plan 9 draws character 0 in place of a missing glyph. This code does so for an unreadable
    // subfont too, whereas libdraw would switch to its default font.
    return glyph ?? typeface.glyph(0);
  };
  const setLine = async (line: string) =>
    Promise.all([...(await withPrecomposedLetters(typeface, line))].map(find));
  const lines = await Promise.all(text.split(/\r?\n/).map(setLine));
  const rows = lines.flatMap((line) =>
    wrapped(
      line.filter((glyph) => glyph !== undefined),
      MAX_TEXT_WIDTH,
    ),
  );
  const pixels = drawLines(typeface, rows, MAX_TEXT_CANVAS_WIDTH);
  const isComplete = rows.length * lineHeightOf(typeface) <= pixels.height;
  return { ...pixels, lacking: [...lacking], isComplete };
}

/**
 * Replaces a letter and its combining accents with the precomposed letter, where the typeface has
 * only the precomposed form.
 */
async function withPrecomposedLetters(typeface: Typeface, text: string): Promise<string> {
  const hasAll = async (characters: string) => {
    const glyphs = [...characters].map((one) => typeface.glyph(one.codePointAt(0) ?? 0));
    return (await Promise.all(glyphs)).every(Boolean);
  };
  const clusters = Array.from(text.match(/.\p{M}*/gsu) ?? [], async (cluster) => {
    const precomposed = cluster.normalize();
    const isBetter =
      precomposed !== cluster && !(await hasAll(cluster)) && (await hasAll(precomposed));
    return isBetter ? precomposed : cluster;
  });
  return (await Promise.all(clusters)).join("");
}

/**
 * Draws every glyph in a grid, with about as many columns as rows, and at least 32 columns.
 * `isComplete` is false if some glyphs may not have fitted.
 */
export async function glyphSheet(typeface: Typeface): Promise<Pixels & { isComplete: boolean }> {
  const glyphs = await glyphsOf(typeface, 0, MAX_SHEET_CHARACTERS);
  const sheet = drawLines(
    typeface,
    splitIntoLines(glyphs, Math.max(32, Math.ceil(Math.sqrt(glyphs.length)))),
  );
  return {
    ...sheet,
    isComplete:
      typeface.size <= MAX_SHEET_CHARACTERS && Math.max(sheet.width, sheet.height) < MAX_SIDE,
  };
}

/**
 * Returns the glyphs that exist among the available characters, from index `start` up to but
 * excluding `end`. The indexes are those of `Typeface.placeOf`.
 */
export async function glyphsOf(
  typeface: Typeface,
  start: number,
  end: number,
): Promise<PlacedGlyph[]> {
  const glyphs: PlacedGlyph[] = [];
  for (let place = start; place < Math.min(end, typeface.size); place++) {
    const glyph = await typeface.glyph(typeface.codeAt(place));
    if (glyph) glyphs.push(glyph);
  }
  return glyphs;
}

/** Breaks glyphs into lines that fit `width`. Always returns at least one line. */
export function wrapped(glyphs: PlacedGlyph[], width: number): PlacedGlyph[][] {
  const lines: PlacedGlyph[][] = [[]];
  let used = 0;
  for (const glyph of glyphs) {
    if (used > 0 && used + glyph.width > width) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)?.push(glyph);
    used += glyph.width;
  }
  return lines;
}

function splitIntoLines(glyphs: PlacedGlyph[], columns: number): PlacedGlyph[][] {
  const length = Math.ceil(glyphs.length / columns);
  return Array.from({ length }, (_, row) => glyphs.slice(row * columns, (row + 1) * columns));
}

function lineHeightOf({ height }: Typeface): number {
  return clamp(height, 1, MAX_LINE_HEIGHT);
}

export function drawLines(typeface: Typeface, lines: PlacedGlyph[][], maxWidth = MAX_SIDE): Pixels {
  const placed: [PlacedGlyph, GlyphSlot][] = [];
  const lineHeight = lineHeightOf(typeface);
  let left = 0;
  let right = 1;
  for (const [row, line] of lines.entries()) {
    const lineTop = row * lineHeight;
    let pen = 0;
    for (const glyph of line) {
      const x = pen + glyph.left;
      const baselineShift = typeface.ascent - glyph.strip.ascent;
      placed.push([glyph, { x, lineTop, lineBottom: lineTop + lineHeight, baselineShift }]);
      pen += glyph.width;
      left = Math.min(left, x);
      right = Math.max(right, pen, x + inkColumns(glyph).end - glyph.x);
    }
  }
  const width = Math.min(maxWidth, right - left);
  const height = clamp(lines.length * lineHeight, 1, MAX_SIDE);
  const page = { width, height, data: new Uint8ClampedArray(width * height * 4) };
  for (const [glyph, slot] of placed) drawGlyph(page, glyph, { ...slot, x: slot.x - left });
  return page;
}

/**
 * Returns the columns of a glyph's ink, clipped to its subfont's image. Some real subfonts have
 * glyphs that extend outside that image.
 */
function inkColumns({ x, xEnd, strip: { bounds } }: PlacedGlyph): { start: number; end: number } {
  return { start: Math.max(x, bounds.x), end: Math.min(xEnd, bounds.x + bounds.width) };
}

/** Draws one glyph. Like libdraw, it clips any ink above or below the font's line. */
function drawGlyph(page: Pixels, glyph: PlacedGlyph, slot: GlyphSlot): void {
  const { bounds, coverage } = glyph.strip;
  const columns = inkColumns(glyph);
  const end = Math.min(columns.end, glyph.x + page.width - slot.x);
  const shift = slot.lineTop + slot.baselineShift;
  const top = Math.max(glyph.top, bounds.y, -slot.baselineShift);
  const lineBottom = Math.min(slot.lineBottom, page.height);
  const bottom = Math.min(glyph.bottom, bounds.y + bounds.height, lineBottom - shift);
  for (let y = top; y < bottom; y++) {
    for (let x = columns.start; x < end; x++) {
      const cover = coverage[(y - bounds.y) * bounds.width + x - bounds.x] ?? 0;
      const alpha = ((shift + y) * page.width + slot.x + x - glyph.x) * 4 + 3;
      page.data[alpha] = cover + ((page.data[alpha] ?? 0) * (255 - cover)) / 255;
    }
  }
}
