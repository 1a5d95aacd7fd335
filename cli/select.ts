import type { Format } from "../www/lib/index.ts";
import { Pacer } from "../www/lib/pacer.ts";
import { formatOf } from "../www/shared/sniff.ts";
import { webImageType } from "../www/shared/web-image.ts";
import { type Input, readStart } from "./inputs.ts";
import { Progress } from "./progress.ts";
import { complainOf } from "./terminal.ts";

/** Keeps all that were named, and of those that were found in folders the ones in a wanted format. */
export async function selectKnown(
  inputs: Input[],
  isWanted: (format: Format | "png", input: Input) => boolean = (format) => format !== "png",
): Promise<Input[]> {
  const known: Input[] = [];
  const [progress, pacer] = [new Progress(inputs.length), new Pacer()];
  for (const [index, input] of inputs.entries()) {
    progress.at(index, `looking at ${input.name}`);
    // Nothing below waits for the event loop, so a signal would not be heard.
    await pacer.pause();
    try {
      const format = input.isFound && input.path && (await sniffFile(input.path));
      if (!input.isFound || (format && isWanted(format, input))) known.push(input);
    } catch (error) {
      complainOf(input.name, error);
    }
  }
  return known;
}

export async function sniffFile(path: Buffer): Promise<Format | "png" | undefined> {
  let start: Uint8Array = new Uint8Array();
  const format = await formatOf(async (length) => {
    start = readStart(path, length);
    return start;
  });
  return webImageType(start) === "image/png" ? "png" : format;
}
