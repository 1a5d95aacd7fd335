// The part of `pixelrelic/images` that needs the decoders. It is loaded only once a file passes the
// test in first-bytes.ts.

import pLimit from "p-limit";
import { outlineOf } from "../engine/outline.ts";
import { type Converted, convert, decode, inspect, toPng } from "../lib/index.ts";
import { isDamage, toProblem } from "../shared/problem.ts";

export { formatOf } from "../shared/sniff.ts";

/**
 * Files are converted one at a time, so that a page with many large files holds only one decoded
 * picture in memory.
 */
const oneAtATime = pLimit(1);

/**
 * Converts a file to PNG, or returns undefined if it is in none of our formats. For a damaged file,
 * it converts what can be read, and logs a console warning that includes `name`.
 */
export async function pngOf(
  file: Blob,
  name: string,
  signal: AbortSignal,
): Promise<Blob | undefined> {
  try {
    const { bytes, warnings } = await oneAtATime(() => convertForDisplay(file, signal));
    const damage = warnings.find(isDamage);
    if (damage) console.warn(`pixelrelic found damage in ${name}: ${damage.message}`);
    return new Blob([bytes], { type: "image/png" });
  } catch (error) {
    if (toProblem(error).kind === "unknown-format") return undefined;
    throw error;
  }
}

/**
 * Converts all frames of an animation, or the first frame of any other file. Only an animation uses
 * `convert`, since its WebAssembly is a larger download than that of `decode` and `toPng`.
 */
async function convertForDisplay(
  file: Blob,
  signal: AbortSignal,
): Promise<Pick<Converted, "bytes" | "warnings">> {
  const options = { partial: true, signal };
  const { isTimed } = outlineOf(await inspect(file, options));
  if (isTimed) return convert(file, { ...options, format: "png", frame: "all" });
  const picture = await decode(file, options);
  return { bytes: await toPng(picture), warnings: picture.warnings };
}
