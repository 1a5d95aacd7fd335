// Opens the font or subfont that `src` names. A font's subfonts are fetched when a character first
// needs them.

import { readStrip, type Strip } from "../../engine/font/strip.ts";
import { subfontAddresses } from "../../engine/font/subfont-addresses.ts";
import { guessFirstCode, Typeface } from "../../engine/font/typeface.ts";
import { type FrameInfo, inspect, type Warning } from "../../lib/index.ts";
import { fileNameOf } from "../../shared/names.ts";
import { isDamage, type Problem } from "../../shared/problem.ts";
import { fetchFile } from "../fetch-file.ts";

export interface FontFile {
  typeface: Typeface;
  /** A subfont's header. A `.font` has none. */
  info?: FrameInfo;
  warnings: Warning[];
}

export async function openFont(source: string | Blob, options: RequestInit): Promise<FontFile> {
  // A `Blob` has no address, so the subfonts of a `.font` that is given as one cannot be found.
  if (typeof source !== "string") return readFont(source, (source as File).name ?? "", () => []);
  const response = await fetchFile(source, options);
  // After a redirect, the subfonts are beside the font's final address.
  const address = new URL(response.url || source);
  const addressesOf = (name: string) => subfontAddresses(address, name);
  return readFont(await response.blob(), fileNameOf(address.pathname), addressesOf, options);
}

async function readFont(
  file: Blob,
  fileName: string,
  addressesOf: (subfont: string) => URL[],
  options?: RequestInit,
): Promise<FontFile> {
  const { font, frames, warnings } = await inspect(file, { partial: true });
  if (font) {
    const find = (name: string) => () => fetchSubfont(addressesOf(name), options);
    return { typeface: new Typeface(font, find), warnings };
  }
  const strip = await readStrip(file);
  if (!strip) {
    const message = "the text attribute needs a Plan 9 font or subfont, and this file is neither";
    throw (warnings.find(isDamage) ?? { kind: "unsupported", message }) satisfies Problem;
  }
  const typeface = Typeface.ofStrip(strip, guessFirstCode(fileName));
  return { typeface, info: frames[0], warnings: strip.warnings };
}

/**
 * Returns the glyph strip from the first of the `addresses` that holds a subfont. A successful
 * response is not enough, since some servers answer every address with an HTML page.
 */
async function fetchSubfont(addresses: URL[], options?: RequestInit): Promise<Strip | undefined> {
  for (const address of addresses) {
    // Refuse redirects, since one could lead to another origin.
    const strip = await fetchFile(address, { ...options, redirect: "error" })
      .then(async (response) => readStrip(await response.blob()))
      .catch(() => undefined);
    if (strip) return strip;
  }
  return undefined;
}
