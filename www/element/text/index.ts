// What the `text` attribute adds.

import type { Typeface } from "../../engine/font/typeface.ts";
import { type Typeset, typeset } from "../../engine/font/typeset.ts";
import type { FrameInfo, Warning } from "../../lib/index.ts";
import { Cache } from "../../shared/cache.ts";
import type { Size } from "../../shared/geometry.ts";
import { isDamage, type Problem } from "../../shared/problem.ts";
import { hex } from "../../shared/wording.ts";
import { type FontFile, openFont } from "./font-file.ts";
import { trace } from "./trace.ts";

export interface Lettering {
  drawing: SVGElement;
  size: Size;
  /** The rows below the baseline. */
  descent: number;
  info?: FrameInfo;
  warnings: Warning[];
  /** Why some glyphs are missing or incomplete, although the font names them. */
  problem?: Problem;
}

const MAX_CACHED_FONTS = 16;

/** A page's elements share a font and its subfonts, and so does each new `text` of one element. */
const fonts = new Cache<string, Promise<FontFile>>(MAX_CACHED_FONTS);

/** Throws if there is nothing to show. */
export async function setText(
  text: string,
  source: string | Blob,
  options: RequestInit,
): Promise<Lettering> {
  if (typeof source !== "string") return letter(text, await openFont(source, options));
  const key = `${options.credentials} ${source}`;
  const font = fonts.get(key) ?? openFont(source, options);
  fonts.set(key, font);
  // After a failure the font is forgotten, so that the next load fetches it again.
  try {
    const lettering = await letter(text, await font);
    if (lettering.problem) fonts.delete(key);
    return lettering;
  } catch (error) {
    fonts.delete(key);
    throw error;
  }
}

async function letter(text: string, font: FontFile): Promise<Lettering> {
  const { typeface, info } = font;
  const set = await typeset(typeface, text);
  const warnings = [...font.warnings];
  let missing: Problem | undefined;
  for (const name of subfontsOf(text, typeface)) {
    const strip = await typeface.strip(name);
    if (strip) warnings.push(...strip.warnings.map((warning) => aboutSubfont(name, warning)));
    else missing ??= { message: `the subfont ${name} is missing or cannot be read` };
  }
  if (missing && !set.data.some(Boolean)) throw missing;
  return {
    drawing: trace(set),
    size: { width: set.width, height: set.height },
    descent: typeface.height - typeface.ascent,
    info,
    warnings: [...warnings, ...warningsOf(set)],
    problem: missing ?? warnings.find(isDamage),
  };
}

/** The names of the subfonts that a text is set in. A lone subfont has no name, and is left out. */
function subfontsOf(text: string, typeface: Typeface): Set<string> {
  const characters = [...text.replaceAll("\n", "")];
  const ranges = characters.map((character) => typeface.rangeOf(character.codePointAt(0) ?? 0));
  return new Set(ranges.flatMap((range) => range?.name || []));
}

function aboutSubfont(name: string, warning: Warning): Warning {
  const prefix = `in the subfont ${name}, `;
  return { ...warning, message: prefix + warning.message, reason: prefix + warning.reason };
}

function warningsOf({ lacking, isWhole }: Typeset): Warning[] {
  const codes = lacking.map((code) => `U+${hex(code, 4).toUpperCase()}`);
  const messages = [];
  if (codes.length > 0) messages.push(`the font has no glyph for ${codes.join(", ")}`);
  if (!isWhole) messages.push("the text has too many lines, so its end is left out");
  return messages.map((message) => ({ kind: "ignored", message, reason: message }));
}
