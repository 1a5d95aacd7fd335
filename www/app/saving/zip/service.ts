// The worker's side of making a zip: converts one file to PNGs.

import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { loadIfSmall } from "../../../engine/blob-source.ts";
import { Typeface } from "../../../engine/font/typeface.ts";
import { glyphSheet } from "../../../engine/font/typeset.ts";
import type { FrameChoice } from "../../../engine/frame-store.ts";
import { outlineOf } from "../../../engine/outline.ts";
import {
  type Converted,
  convert,
  convertFrames,
  inspect,
  type Loss,
  toPng,
} from "../../../lib/index.ts";
import { bytesOf } from "../../../shared/blob.ts";
import { sizeOfPng } from "../../../shared/manifest.ts";
import { type Problem, toProblem } from "../../../shared/problem.ts";
import { counted } from "../../../shared/wording.ts";
import { fontService } from "../../fonts/service.ts";
import { checkZipLimits } from "./limits.ts";

/**
 * The options for decoding frames. If they are passed, even an animation gets one PNG per frame.
 */
export type FrameChoices = Omit<FrameChoice, "frame">;

export interface ZipPicture extends Omit<Converted, "bytes"> {
  /** The PNG, as a blob so that the browser can keep it on disk. */
  png: Blob;
  width: number;
  height: number;
  outputSha256: string;
  /** The frame's index. Undefined if the picture covers the whole file. */
  frame?: number;
  /** The frame number to append to the name, such as `-01`. Empty if there is no `frame`. */
  suffix: string;
}

export interface FilePictures {
  pictures: ZipPicture[];
  /** The warnings about the file as a whole. */
  warnings: Problem[];
  /** The error that stopped the conversion early, if there was one. */
  failure?: Problem;
}

const OPTIONS = { format: "png", keep: true, partial: true } as const;
const HASH_CHUNK_BYTES = 16 << 20;

/**
 * Converts a file to PNGs. An animation becomes one animated PNG, unless `frames` is given. Any
 * other file becomes a PNG for each frame.
 */
export async function pictures(
  file: Blob,
  frames: FrameChoices | undefined,
  report: (fraction: number) => void,
): Promise<FilePictures> {
  const source = await loadIfSmall(file);
  const { starts, isTimed, warnings } = outlineOf(await inspect(source, { partial: true }));
  const options = { ...OPTIONS, ...frames };
  if (starts.length <= 1 || (isTimed && !frames)) {
    return { pictures: [zipPicture(await convert(source, options))], warnings };
  }
  const made: ZipPicture[] = [];
  let length = 0;
  try {
    for await (const converted of convertFrames(source, options)) {
      const { frame, bytes } = converted;
      const suffix = `-${`${frame + 1}`.padStart(`${starts.length}`.length, "0")}`;
      length += bytes.length;
      checkZipLimits(starts.length, length);
      made.push({ ...zipPicture(converted), frame, suffix });
      report((frame + 1) / starts.length);
    }
  } catch (error) {
    return { pictures: made, warnings, failure: toProblem(error) };
  }
  return { pictures: made, warnings };
}

/**
 * Returns the file's SHA-256 in hexadecimal. `crypto.subtle` is not used, since it needs a secure
 * origin, and the whole file in memory.
 */
export async function sha256Of(file: Blob): Promise<string> {
  const hash = sha256.create();
  for (let start = 0; start < file.size; start += HASH_CHUNK_BYTES)
    hash.update(new Uint8Array(await bytesOf(file.slice(start, start + HASH_CHUNK_BYTES))));
  return bytesToHex(hash.digest());
}

export async function subfontNames(file: Blob): Promise<string[]> {
  const { font } = await inspect(await loadIfSmall(file), { partial: true });
  return [...new Set(font?.ranges.map(({ name }) => name))];
}

/** Draws a sheet of a font's glyphs, from those of its `subfonts` that were found. */
export async function glyphs(
  file: Blob,
  subfonts: Map<string, Blob | undefined>,
): Promise<FilePictures> {
  const { font, warnings } = await inspect(await loadIfSmall(file), { partial: true });
  const find = (name: string) => {
    const subfont = subfonts.get(name);
    return subfont && (() => fontService.strip(subfont));
  };
  const typeface = font && new Typeface(font, find);
  if (!typeface?.size) throw new Error("none of the font's subfonts is among the files");
  const sheet = await glyphSheet(typeface);
  const missing = typeface.missing.length;
  const messages = [
    "the font is drawn as a picture, without its ranges and metrics",
    ...(missing > 0 ? [`it lacks ${counted(missing, "subfont")}`] : []),
    ...(sheet.isComplete ? [] : ["not all of its glyphs fit"]),
  ];
  const losses = messages.map((message): Loss => ({ kind: "glyphs", message }));
  return { pictures: [zipPicture({ bytes: await toPng(sheet), losses, warnings })], warnings };
}

function zipPicture({ bytes, losses, warnings }: Converted): ZipPicture {
  const outputSha256 = bytesToHex(sha256(bytes));
  return {
    png: new Blob([bytes]),
    ...sizeOfPng(bytes),
    outputSha256,
    suffix: "",
    losses,
    warnings,
  };
}
