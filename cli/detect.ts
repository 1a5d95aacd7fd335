import type { Format } from "../www/lib/index.ts";
import { Pacer } from "../www/platform/pacer.ts";
import { FIRST_SNIFF_LENGTH, formatOf } from "../www/shared/sniff.ts";
import { webImageType } from "../www/shared/web-image.ts";
import { type Input, readStart } from "./inputs.ts";
import { BatchProgress } from "./progress.ts";
import { complainOf } from "./terminal.ts";

/**
 * Filters inputs. A file that was named on the command line is always kept. A file from a folder is
 * kept if `isWanted` accepts its detected format.
 */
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
    // Nothing below yields to the event loop, so without this pause Ctrl+C would not be handled.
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

/**
 * Detects a format, PNG included. `read` must return at least the first `length` bytes of the file,
 * or all of a shorter file.
 */
export async function sniffStart(
  read: (length: number) => Uint8Array | Promise<Uint8Array>,
): Promise<Format | "png" | undefined> {
  const start = await read(FIRST_SNIFF_LENGTH);
  if (webImageType(start) === "image/png") return "png";
  return formatOf(async (length) => (length === FIRST_SNIFF_LENGTH ? start : read(length)));
}
