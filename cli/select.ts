import type { Format } from "../www/lib/index.ts";
import { Pacer } from "../www/platform/pacer.ts";
import { FIRST_SNIFF_LENGTH, formatOf } from "../www/shared/sniff.ts";
import { webImageType } from "../www/shared/web-image.ts";
import { type Input, readStart } from "./inputs.ts";
import { BatchProgress } from "./progress.ts";
import { complainOf } from "./terminal.ts";

/** Keeps all that were named, and of those that were found in folders the ones that are wanted. */
export async function selectKnown(
  inputs: Input[],
  isWanted: (format: Format | "png" | undefined, input: Input) => boolean = isOwnFormat,
  onFailure = complainOf,
): Promise<Input[]> {
  const known: Input[] = [];
  const progress = new BatchProgress(inputs.length);
  const pacer = new Pacer();
  for (const [index, input] of inputs.entries()) {
    progress.at(index, `looking at ${input.name}`);
    // Nothing below waits for the event loop, so a signal would not be heard.
    await pacer.pause();
    try {
      const format = input.isFromFolder && input.path ? await sniffFile(input.path) : undefined;
      if (!input.isFromFolder || isWanted(format, input)) known.push(input);
    } catch (error) {
      onFailure(input.name, error);
    }
  }
  return known;
}

export function isOwnFormat(format: Format | "png" | undefined): boolean {
  return format !== undefined && format !== "png";
}

export function sniffFile(path: Buffer): Promise<Format | "png" | undefined> {
  return sniffStart((length) => readStart(path, length));
}

/** `read` gives at least the first `length` bytes of a file, if it has so many. */
export async function sniffStart(
  read: (length: number) => Uint8Array | Promise<Uint8Array>,
): Promise<Format | "png" | undefined> {
  const start = await read(FIRST_SNIFF_LENGTH);
  if (webImageType(start) === "image/png") return "png";
  return formatOf(async (length) => (length === FIRST_SNIFF_LENGTH ? start : read(length)));
}
