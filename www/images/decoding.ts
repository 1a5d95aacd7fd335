// The part of `pixelrelic/images` that needs the decoders. It is loaded for the first file that looks like ours.

import pLimit from "p-limit";
import { outlineOf } from "../engine/outline.ts";
import { type Converted, convert, decode, inspect, toPng } from "../lib/index.ts";
import { isDamage, toProblem } from "../shared/problem.ts";

export { formatOf } from "../shared/sniff.ts";

/** Files take turns, so that a page of many large ones holds only one decoded picture at a time. */
const oneAtATime = pLimit(1);

/** Gives nothing if the file is in none of the formats. Damage is reported on the console, under `name`. */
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

/** Only an animation needs the converter, which is a larger download than the decoders and the writers. */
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
