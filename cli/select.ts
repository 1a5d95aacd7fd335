import { open } from "node:fs/promises";
import type { Format } from "../www/lib/index.ts";
import { formatOf } from "../www/shared/sniff.ts";
import { WEB_SIGNATURE_LENGTH, webImageType } from "../www/shared/web-image.ts";
import type { Input } from "./inputs.ts";
import { Progress } from "./progress.ts";
import { complainOf } from "./terminal.ts";

/** Keeps all that were named, and of those that were found in folders the ones in a wanted format. */
export async function selectKnown(
  inputs: Input[],
  isWanted: (format: Format | "png", input: Input) => boolean = (format) => format !== "png",
): Promise<Input[]> {
  const known: Input[] = [];
  const progress = new Progress(inputs.length);
  for (const [index, input] of inputs.entries()) {
    progress.at(index, `looking at ${input.name}`);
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
  const file = await open(path);
  const readStart = async (length: number) => {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, 0);
    return buffer.subarray(0, bytesRead);
  };
  try {
    const isPng = webImageType(await readStart(WEB_SIGNATURE_LENGTH)) === "image/png";
    return isPng ? "png" : await formatOf(readStart);
  } finally {
    await file.close();
  }
}
