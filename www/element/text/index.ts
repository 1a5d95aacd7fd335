// Renders the `text` attribute in a Plan 9 font.

import type { Typeface } from "../../engine/font/typeface.ts";
import { type Typeset, typeset } from "../../engine/font/typeset.ts";
import type { FrameInfo, Warning } from "../../lib/index.ts";
import { Cache } from "../../shared/cache.ts";
import type { Size } from "../../shared/geometry.ts";
import { isDamage, type Problem } from "../../shared/problem.ts";
import { codePoint } from "../../shared/wording.ts";
import { type FontFile, openFont } from "./font-file.ts";
import { trace } from "./trace.ts";

export interface RenderedText {
  drawing: SVGElement;
  size: Size;
  /** The number of pixel rows below the baseline. */
  descent: number;
  info?: FrameInfo;
  warnings: Warning[];
  /** Set if the font lists glyphs that turn out to be missing or incomplete, and says why. */
  problem?: Problem;
}

const MAX_CACHED_FONTS = 16;

/** The fonts in use, with the subfonts that each has fetched. All elements of a page share them. */
const fonts = new Cache<string, Promise<FontFile>>(MAX_CACHED_FONTS);

/** Draws text in the font that `source` names. Throws if there is nothing to show. */
export async function renderText(
  text: string,
  source: string | Blob,
  options: RequestInit,
): Promise<RenderedText> {
  if (typeof source !== "string") return drawText(text, await openFont(source, options));
  const key = `${options.credentials} ${source}`;
  const font = fonts.get(key) ?? openFont(source, options);
  fonts.set(key, font);
  try {
    return await drawText(text, await font);
  } catch (error) {
    // Drop the font from the cache, so that the next load fetches it again.
    fonts.delete(key);
    throw error;
  }
}

async function drawText(text: string, font: FontFile): Promise<RenderedText> {
  const { typeface, info } = font;
  const pixels = await typeset(typeface, text);
  const warnings = [...font.warnings];
  let missing: Problem | undefined;
  for (const name of subfontsOf(text, typeface)) {
    const strip = await typeface.strip(name);
    if (strip) warnings.push(...strip.warnings.map((warning) => aboutSubfont(name, warning)));
    else missing ??= { message: `the subfont ${name} is missing or cannot be read` };
  }
  if (missing && !pixels.data.some(Boolean)) throw missing;
  return {
    drawing: trace(pixels),
    size: { width: pixels.width, height: pixels.height },
    descent: typeface.height - typeface.ascent,
    info,
    warnings: [...warnings, ...warningsOf(pixels)],
    problem: missing ?? warnings.find(isDamage),
  };
}

/**
 * Returns the names of the subfonts that a text uses. A subfont that `src` points to directly,
 * without a `.font`, has no name, and is left out.
 */
function subfontsOf(text: string, typeface: Typeface): Set<string> {
  const characters = [...text.replace(/\r?\n/g, "")];
  const ranges = characters.map((character) => typeface.rangeOf(character.codePointAt(0) ?? 0));
  return new Set(ranges.flatMap((range) => range?.name || []));
}

function aboutSubfont(name: string, warning: Warning): Warning {
  const prefix = `in the subfont ${name}, `;
  return { ...warning, message: prefix + warning.message, reason: prefix + warning.reason };
}

function warningsOf({ lacking, isComplete }: Typeset): Warning[] {
  const codes = lacking.map(codePoint);
  const messages = [];
  if (codes.length > 0) messages.push(`no glyph was found for ${codes.join(", ")}`);
  if (!isComplete) messages.push("the text has too many lines, so its end is left out");
  return messages.map((message) => ({ kind: "ignored", message, reason: message }));
}
