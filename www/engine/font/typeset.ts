// Draws text as Plan 9 does: black ink on nothing.

import type { Pixels } from "../../lib/index.ts";
import { clamp, type Point } from "../../shared/geometry.ts";
import type { PlacedGlyph, Typeface } from "./typeface.ts";

interface Typeset extends Pixels {
  /** Characters without a glyph. */
  lacking: number[];
}

/** A font's metrics may be anything, and the result must fit a canvas. */
const MAX_SIDE = 4096;
/** Typed text goes on in a new line at this width. Its canvas is a little wider, for overhanging ink. */
const TEXT_WIDTH = 16_000;
const TEXT_CANVAS_WIDTH = 16_384;
const MAX_LINE_HEIGHT = 256;
const MAX_IN_SHEET = 1 << 16;

export async function typeset(typeface: Typeface, text: string): Promise<Typeset> {
  const lacking = new Set<number>();
  const find = async (character: string) => {
    const code = character.codePointAt(0) ?? 0;
    const glyph = await typeface.glyph(code);
    if (!glyph) lacking.add(code);
    // Plan 9 shows character 0 for any that it lacks.
    return glyph ?? typeface.glyph(0);
  };
  const setLine = async (line: string) =>
    Promise.all([...(await composed(typeface, line))].map(find));
  const lines = await Promise.all(text.split("\n").map(setLine));
  const rows = lines.flatMap((line) =>
    wrapped(
      line.filter((glyph) => glyph !== undefined),
      TEXT_WIDTH,
    ),
  );
  const pixels = drawLines(typeface, rows, TEXT_CANVAS_WIDTH);
  return { ...pixels, lacking: [...lacking] };
}

/** Where the typeface lacks a combining accent but has the accented letter, that letter is used. */
async function composed(typeface: Typeface, text: string): Promise<string> {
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

/** Every glyph, in lines of about as many as there are lines. `isWhole` says whether all have fitted. */
export async function glyphSheet(typeface: Typeface): Promise<Pixels & { isWhole: boolean }> {
  const glyphs = await glyphsOf(typeface, 0, MAX_IN_SHEET);
  const sheet = drawLines(
    typeface,
    inLines(glyphs, Math.max(32, Math.ceil(Math.sqrt(glyphs.length)))),
  );
  return {
    ...sheet,
    isWhole: typeface.size <= MAX_IN_SHEET && Math.max(sheet.width, sheet.height) < MAX_SIDE,
  };
}

/** Those that there are, among the characters from place `start` to just before `end`. */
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

/** At least one line, and more if the glyphs do not fit `width`. */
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

function inLines(glyphs: PlacedGlyph[], columns: number): PlacedGlyph[][] {
  const length = Math.ceil(glyphs.length / columns);
  return Array.from({ length }, (_, row) => glyphs.slice(row * columns, (row + 1) * columns));
}

export function drawLines(
  { height: stated, ascent }: Typeface,
  lines: PlacedGlyph[][],
  maxWidth = MAX_SIDE,
): Pixels {
  const placed: [PlacedGlyph, Point][] = [];
  const lineHeight = clamp(stated, 1, MAX_LINE_HEIGHT);
  let [left, right] = [0, 1];
  for (const [row, line] of lines.entries()) {
    let pen = 0;
    for (const glyph of line) {
      const x = pen + glyph.left;
      placed.push([glyph, { x, y: row * lineHeight + ascent - glyph.strip.ascent }]);
      pen += glyph.width;
      left = Math.min(left, x);
      right = Math.max(right, pen, x + inkColumns(glyph).end - glyph.x);
    }
  }
  const width = Math.min(maxWidth, right - left);
  const height = clamp(lines.length * lineHeight, 1, MAX_SIDE);
  const page = { width, height, data: new Uint8ClampedArray(width * height * 4) };
  for (const [glyph, { x, y }] of placed) ink(page, glyph, { x: x - left, y });
  return page;
}

/** Real subfonts have glyphs that reach outside their strip. */
function inkColumns({ x, xEnd, strip: { bounds } }: PlacedGlyph): { start: number; end: number } {
  return { start: Math.max(x, bounds.x), end: Math.min(xEnd, bounds.x + bounds.width) };
}

function ink(page: Pixels, glyph: PlacedGlyph, at: Point): void {
  const { bounds, coverage } = glyph.strip;
  const columns = inkColumns(glyph);
  const end = Math.min(columns.end, glyph.x + page.width - at.x);
  const bottom = Math.min(glyph.bottom, bounds.y + bounds.height, page.height - at.y);
  for (let y = Math.max(glyph.top, bounds.y, -at.y); y < bottom; y++) {
    for (let x = columns.start; x < end; x++) {
      const cover = coverage[(y - bounds.y) * bounds.width + x - bounds.x] ?? 0;
      const alpha = ((at.y + y) * page.width + at.x + x - glyph.x) * 4 + 3;
      page.data[alpha] = cover + ((page.data[alpha] ?? 0) * (255 - cover)) / 255;
    }
  }
}
