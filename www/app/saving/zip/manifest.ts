// Many pictures as PNGs in one zip, with an account of each.

import { load } from "../../../engine/blob-source.ts";
import { SubfontSearch } from "../../../engine/font/subfont-search.ts";
import { type Outline, outlineOf } from "../../../engine/outline.ts";
import { type Format, inspect, type Loss, type Source } from "../../../lib/index.ts";
import type { Entry } from "../../../shared/entry.ts";
import { safeJson } from "../../../shared/escaping.ts";
import { safeName, stemOf } from "../../../shared/names.ts";
import { forUser, toProblem } from "../../../shared/problem.ts";
import { sentence, visible } from "../../../shared/wording.ts";
import { type FrameChoices, picturesOf, sheetOf, type ZipPicture } from "./service.ts";
import { ZipWriter } from "./writer.ts";

export interface ZipOrder {
  entries: Entry[];
  frames?: FrameChoices;
  /** Where fonts look for their subfonts. */
  all?: Entry[];
  /** Files that are unreadable or of other kinds, which the manifest lists as skipped. */
  setAside?: Entry[];
}

type Report = (share: number) => void;

export interface Archive {
  zip: Blob;
  pictures: number;
  /** How many files had something wrong. `problems.txt` says what. */
  troubled: number;
  /** How many pictures lack something that their source has. */
  lossy: number;
}

/** What `manifest.json` holds. */
interface Manifest {
  files: {
    source: string;
    /** The source's. */
    format: Format;
    frame?: number;
    output: string;
    width: number;
    height: number;
    /** The output's, in bytes. */
    size: number;
    warnings: string[];
    losses: Loss[];
  }[];
  skipped: { source: string; reason: string }[];
}

/** Where a PNG's header has its width, and then its height. */
const PNG_SIZE_AT = 16;

/** A file's PNGs, made ahead of its turn. */
interface Prepared {
  outline: Outline;
  pictures: ZipPicture[];
}

/** Several workers prepare files, and a few results wait for their turn. */
const MOST_PREPARED_BYTES = 128 << 20;

/** One worker packs the files in order. Others prepare them, and it does whatever they have not. */
export class ZipExport {
  #packing: Packing | undefined;

  /** Nothing for a font, or for a file that is large or fails. */
  async prepare(file: Blob, frames: FrameChoices | undefined): Promise<Prepared | undefined> {
    if (file.size > MOST_PREPARED_BYTES) return undefined;
    try {
      const { source, outline } = await opened(file);
      if (outline.font) return undefined;
      const pictures: ZipPicture[] = [];
      for await (const one of picturesOf(source, outline, frames, MOST_PREPARED_BYTES))
        pictures.push(one);
      return { outline, pictures };
    } catch {
      return undefined;
    }
  }

  async begin(order: ZipOrder): Promise<void> {
    this.#packing = new Packing(order);
  }

  async add(entry: Entry, prepared: Prepared | undefined, report: Report): Promise<void> {
    await this.#packing?.add(entry, prepared, report);
  }

  async finish(): Promise<Archive> {
    if (!this.#packing) throw new Error("no zip has been begun");
    return this.#packing.finish();
  }
}

async function opened(file: Blob): Promise<{ source: Source; outline: Outline }> {
  const source = await load(file);
  return { source, outline: outlineOf(await inspect(source, { partial: true })) };
}

class Packing {
  readonly #zip = new ZipWriter();
  readonly #order: ZipOrder;
  readonly #search: SubfontSearch;
  readonly #manifest: Manifest = { files: [], skipped: [] };
  readonly #problems: string[] = [];
  #troubled = 0;

  constructor(order: ZipOrder) {
    [this.#order, this.#search] = [order, new SubfontSearch(order.all ?? [])];
  }

  async add(entry: Entry, prepared: Prepared | undefined, report: Report): Promise<void> {
    const [problems, before] = [new Set<string>(), this.#manifest.files.length];
    try {
      await this.#addPictures(entry, prepared, problems, report);
    } catch (error) {
      if (this.#zip.isFull) throw error;
      const reason = forUser(toProblem(error));
      const scope = this.#manifest.files.length > before ? "the rest of its frames: " : "";
      this.#manifest.skipped.push({ source: entry.path, reason: scope + reason });
      problems.add(reason);
    }
    this.#noteProblems(entry.path, [...problems]);
  }

  finish(): Archive {
    const { files, skipped } = this.#manifest;
    if (files.length === 0)
      throw new Error(`there is no picture to save. ${sentence(skipped[0]?.reason ?? "")}`);
    for (const { path, failure } of this.#order.setAside ?? []) {
      const reason = failure ?? "it is not a Plan 9 image, a picfile or a MIFF file";
      skipped.push({ source: path, reason });
      if (failure) this.#noteProblems(path, [failure]);
    }
    const addText = (stem: string, extension: string, text: string) =>
      this.#zip.add(stem, extension, new TextEncoder().encode(`${text}\n`));
    addText("manifest", ".json", safeJson(this.#manifest));
    if (this.#troubled > 0) addText("problems", ".txt", this.#problems.join("\n"));
    const lossy = files.filter(({ losses }) => losses.length > 0).length;
    return { zip: this.#zip.finish(), pictures: files.length, troubled: this.#troubled, lossy };
  }

  #noteProblems(path: string, messages: string[]): void {
    for (const message of messages) {
      this.#problems.push(visible(`${path}: ${message}`).replaceAll("\n", " "));
    }
    if (messages.length > 0) this.#troubled++;
  }

  async #addPictures(
    { path, file }: Entry,
    prepared: Prepared | undefined,
    problems: Set<string>,
    report: Report,
  ): Promise<void> {
    const stem = [...path.split("/").slice(0, -1).map(safeName), stemOf(file.name)].join("/");
    const { source, outline } = prepared ? { ...prepared, source: file } : await opened(file);
    const { format, font, starts } = outline;
    for (const { message } of outline.warnings) problems.add(message);
    const pictures = font
      ? [{ ...(await sheetOf(font, path, this.#search)), warnings: outline.warnings }]
      : (prepared?.pictures ?? picturesOf(source, outline, this.#order.frames));
    for await (const { bytes, frame, losses, ...picture } of pictures) {
      const number =
        frame === undefined ? "" : `-${`${frame + 1}`.padStart(`${starts.length}`.length, "0")}`;
      const output = this.#zip.add(stem + number, ".png", bytes);
      const header = new DataView(bytes.buffer, PNG_SIZE_AT);
      const [width, height] = [header.getUint32(0), header.getUint32(4)];
      const warnings = picture.warnings.map(({ message }) => message);
      this.#manifest.files.push({
        source: path,
        format,
        frame,
        output,
        width,
        height,
        size: bytes.length,
        warnings,
        losses,
      });
      for (const message of warnings) problems.add(message);
      report(frame === undefined ? 1 : (frame + 1) / starts.length);
    }
  }
}
