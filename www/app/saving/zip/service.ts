// The PNGs that one file becomes in a zip.

import { load } from "../../../engine/blob-source.ts";
import { readStrip } from "../../../engine/font/strip.ts";
import type { SubfontSearch } from "../../../engine/font/subfont-search.ts";
import { Typeface } from "../../../engine/font/typeface.ts";
import { glyphSheet } from "../../../engine/font/typeset.ts";
import type { FrameChoice } from "../../../engine/frame-store.ts";
import type { Outline } from "../../../engine/outline.ts";
import {
  type Converted,
  convert,
  convertFrames,
  type Font,
  type Loss,
  type Source,
  toPng,
} from "../../../lib/index.ts";
import { counted } from "../../../shared/wording.ts";

/** How frames are read, if each is to be a PNG of its own even in an animation. */
export type FrameChoices = Omit<FrameChoice, "frame">;

/** One that is the whole of its file has no `frame`. */
export type ZipPicture = Converted & { frame?: number };

const OPTIONS = { format: "png", keep: true, partial: true } as const;

export async function* picturesOf(
  source: Source,
  { starts, isTimed }: Outline,
  frames: FrameChoices | undefined,
  maxLentBytes?: number,
): AsyncGenerator<ZipPicture> {
  const options = { ...OPTIONS, ...frames, maxLentBytes };
  if (starts.length > 1 && (frames || !isTimed)) yield* convertFrames(source, options);
  else yield await convert(source, options);
}

/** The glyphs of the font at `path`, from those of its subfonts that `search` finds. */
export async function sheetOf(
  font: Font,
  path: string,
  search: SubfontSearch,
): Promise<ZipPicture> {
  const typeface = new Typeface(font, (name) => {
    const found = search.find(path, name);
    return found && (async () => readStrip(await load(found.file)));
  });
  if (typeface.size === 0) throw new Error("none of the font's subfonts is among the files");
  const [sheet, missing] = [await glyphSheet(typeface), typeface.missing.length];
  const messages = [
    "the font is drawn as a picture, without its ranges and metrics",
    ...(missing > 0 ? [`it lacks ${counted(missing, "subfont")}`] : []),
    ...(sheet.isWhole ? [] : ["not all of its glyphs fit"]),
  ];
  const losses = messages.map((message): Loss => ({ kind: "glyphs", message }));
  return { bytes: await toPng(sheet), losses, warnings: [] };
}
