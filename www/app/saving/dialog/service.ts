// The worker's side of "Save as". Converts the same original again whenever the options change.

import { type ConvertOptions, convert, type Pixels, toPng } from "../../../lib/index.ts";
import { PLAIN_MIFF } from "../../../lib/internal.ts";
import { isDamage, type Problem } from "../../../shared/problem.ts";
import {
  type Convertible,
  convertibleOf,
  type Original,
  type SequenceInfo,
} from "../../import/originals.ts";

export interface Written {
  content: Blob;
  /**
   * The converted file in a format that the viewer can display. This is `content` itself, or a MIFF
   * copy if `content` is a PNG.
   */
  preview: Blob;
  /** A description of each thing that the original has and `content` lacks. */
  losses: string[];
  /** Warnings about the original, and about other programs that will misread `content`. */
  warnings: Problem[];
  /** Whether any transparent pixel was blended with the background colour. */
  isFlattened: boolean;
}

/** Smaller steps of progress are not reported, since each report is a message to the page. */
const MIN_PROGRESS_STEP = 0.01;

export class Converter {
  #original: Convertible | undefined;
  #stop = new AbortController();

  async open(original: Original): Promise<SequenceInfo> {
    this.#original = await convertibleOf(original);
    const { count, isTimed } = this.#original;
    return { count, isTimed };
  }

  async write(
    options: ConvertOptions,
    takesAll: boolean,
    report: (fraction: number) => void,
  ): Promise<Written> {
    if (!this.#original) throw new Error("there is no picture to write");
    const { choice, count, isStandIn, ...original } = this.#original;
    const { signal } = this.#stop;
    const isMiff = options.format === "miff";
    // Turn `keep` off when an intermediate MIFF is saved as a MIFF. It would preserve the way that
    // the intermediate file stores its pixels.
    const keep = options.keep && !(isStandIn && isMiff);
    let reported = 0;
    const source = await original.source({
      takesAll,
      needsDelay: options.format === "png",
      signal,
    });
    const { bytes, losses, warnings } = await convert(source, {
      ...options,
      ...choice,
      ...(takesAll && { frame: "all" }),
      // A MIFF with all its frames plays the same whether or not they are composed, so keep the
      // frames as stored.
      ...(takesAll && keep && isMiff && { coalesce: false }),
      keep,
      partial: true,
      signal,
      onProgress(done, total) {
        if (!takesAll || done / total - reported < MIN_PROGRESS_STEP) return;
        reported = done / total;
        report(reported);
      },
    });
    const preview = options.format === "png" && (await convert(bytes, { ...PLAIN_MIFF, signal }));
    const content = new Blob([bytes]);
    return {
      content,
      preview: preview ? new Blob([preview.bytes]) : content,
      losses: [
        ...original.losses(),
        ...(takesAll || count === 1 ? [] : ["the other frames are left out"]),
        ...losses.map(({ message }) => message),
      ],
      // Damage is already listed in `losses`.
      warnings: warnings.filter((warning) => !isDamage(warning)),
      isFlattened: losses.some(({ kind }) => kind === "flattened"),
    };
  }

  /** Encodes pixels that do not come from a file, such as a font's sample text, as a PNG. */
  async png(pixels: Pixels): Promise<Blob> {
    return new Blob([await toPng(pixels)], { type: "image/png" });
  }

  /** Cancels any `write` in progress, which then rejects. */
  async stop(): Promise<void> {
    this.#stop.abort();
    this.#stop = new AbortController();
  }
}
