// The gallery's worker: it opens archives, tells the formats of files, checks them, and makes their thumbnails.

import { formatOfBlob, load } from "../../engine/blob-source.ts";
import { type Sample, sample } from "../../engine/font/sample.ts";
import { readStrip, type Strip } from "../../engine/font/strip.ts";
import { guessFirstCode, Typeface } from "../../engine/font/typeface.ts";
import { shrink } from "../../engine/shrink.ts";
import { DecodeError, decode, type Font, type Format, inspect, sniff } from "../../lib/index.ts";
import { bytesOf, bytesOfEach } from "../../shared/blob.ts";
import { type Point, pixelShape } from "../../shared/geometry.ts";
import { isDamage, toProblem } from "../../shared/problem.ts";
import {
  counted,
  dimensions,
  FORMAT_NAMES,
  SHORT_FORMAT_NAMES,
  SUBFONT_NAME,
} from "../../shared/wording.ts";
import type { Unpacked } from "../archives/index.ts";
import { reportOn } from "../files/report.ts";

export interface Kind {
  format: Format;
  /** The format's name, or "Plan 9 subfont". */
  kindName: string;
}

type Sniffed = Partial<Kind> & { failure?: string };

export interface Thumbnail extends Partial<Sample> {
  caption: string;
  shape?: Point;
  /** A font's glyphs are in other files, which only the page can find. */
  font?: Font;
}

/** A larger picture would hold up the rest of the gallery. */
const OPTIONS = { partial: true, limits: { maxPixels: 40 << 20, maxUnwrappedBytes: 256 << 20 } };
/** Of a longer strip, only the start shows. */
const MOST_ELONGATION = 4;
/** Only its end tells a subfont from an image, and real ones are far smaller than this. */
const MOST_SUBFONT_BYTES = 1 << 20;
/** Reading so much of a file costs no more than asking for its start. */
const MOST_READ_TOGETHER = 64 << 10;

export const galleryService = {
  /** No `format` for a file of another kind, or with a `failure` to read it. */
  async kinds(files: Blob[]): Promise<Sniffed[]> {
    const failed = (error: unknown) => ({ failure: toProblem(error).message });
    const loaded = await bytesOfEach(files.filter(({ size }) => size <= MOST_READ_TOGETHER));
    return Promise.all(files.map((file) => kindOf(file, loaded.get(file)).catch(failed)));
  },

  /** Nothing if it is no archive. */
  async unpack(file: Blob): Promise<Unpacked | undefined> {
    return (await import("../archives/service.ts")).unpack(file);
  },

  /** False if the file may be half written: it is damaged, or too short to tell its format. */
  async isWhole(file: Blob): Promise<boolean> {
    try {
      const source = await load(file);
      const { frames } = await inspect(source);
      // Inspecting does not see a compressed frame that ends between two chunks.
      if (frames.length > 0) await decode(source, { frame: frames.length - 1, icc: false });
      return true;
    } catch (error) {
      const problem = toProblem(error);
      return !isDamage(problem) && problem.kind !== "unknown-format";
    }
  },

  report: reportOn,

  async strip(file: Blob): Promise<Strip | undefined> {
    return readStrip(await load(file));
  },

  /** At most `side` pixels across and down. */
  async thumbnail(file: File, format: Format, side: number): Promise<Thumbnail> {
    try {
      return await thumbnailOf(file, format, side);
    } catch (error) {
      const isLarge = error instanceof DecodeError && error.code === "limit";
      return { caption: isLarge ? "too large to preview" : "cannot be shown" };
    }
  },
};

async function kindOf(file: Blob, bytes?: Uint8Array): Promise<Sniffed> {
  const format = await (bytes ? sniff(bytes) : formatOfBlob(file));
  if (!format) return {};
  const mayBeSubfont = format === "plan9" && file.size <= MOST_SUBFONT_BYTES;
  const source = mayBeSubfont ? (bytes ?? (await bytesOf(file))) : undefined;
  const options = { limits: { maxUnwrappedBytes: MOST_SUBFONT_BYTES } };
  const info = source && (await inspect(source, options).catch(() => undefined));
  return { format, kindName: info?.subfont ? SUBFONT_NAME : FORMAT_NAMES[format] };
}

async function thumbnailOf(file: File, format: Format, side: number): Promise<Thumbnail> {
  const source = await load(file);
  if (format === "plan9-font") {
    const { font } = await inspect(source, OPTIONS);
    return { caption: `font · ${counted(font?.ranges.length ?? 0, "range")}`, font };
  }
  const picture = await decode(source, OPTIONS);
  const { width, height, info } = picture;
  const strip =
    info.sections.some(({ kind }) => kind === "glyph-table") && (await readStrip(source));
  if (strip) {
    const typeface = Typeface.ofStrip(strip, guessFirstCode(file.name));
    return { caption: `subfont · ${counted(strip.n, "glyph")}`, ...(await sample(typeface)) };
  }
  const longest = Math.max(side, MOST_ELONGATION * Math.min(width, height));
  const area = { x: 0, y: 0, width: Math.min(width, longest), height: Math.min(height, longest) };
  const pixels = await shrink(picture, area, Math.ceil(Math.max(area.width, area.height) / side));
  const caption = `${SHORT_FORMAT_NAMES[format]} · ${dimensions(picture)}`;
  return { caption, pixels, shape: pixelShape(info) };
}
