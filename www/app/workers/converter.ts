// Writes one picture or sequence again and again, as the options change.

import { load } from "../../engine/blob-source.ts";
import { OpenFile, type ViewOptions } from "../../engine/open-file.ts";
import { decode, type Encodable, type EncodeOptions, encode, frames } from "../../lib/index.ts";
import type { WebImageType } from "../../shared/web-image.ts";
import { Difference } from "./difference.ts";
import type { Pictures } from "./web-pictures/index.ts";

/** A file in one of our formats as it is on show, or in one of the browser's. */
export type Original = { file: Blob } & (
  | { view: ViewOptions; count: number }
  | { type: WebImageType }
);

export interface Written extends Omit<Difference, "add"> {
  content: Blob;
  /** What was lost in reading the original, which the difference cannot show. */
  losses: string[];
}

export class Converter {
  #all: Pictures | undefined;
  #one: Encodable | undefined;
  #stop = new AbortController();

  /** Gives the number of frames. */
  async open(original: Original): Promise<number> {
    if ("type" in original) {
      const { webPictures } = await import("./web-pictures/index.ts");
      this.#all = await webPictures(original.file, original.type);
      for await (const first of this.#all.frames()) {
        this.#one = first;
        break;
      }
      return this.#all.count;
    }
    const { file, view, count } = original;
    const [source, opened] = [await load(file), new OpenFile()];
    await opened.open(file);
    this.#one = await opened.picture((await opened.show(view, () => {})).id);
    const { coalesce, firstEdition } = view;
    const options = { coalesce, firstEdition, partial: true };
    this.#all = { count, frames: () => frames(source, options), losses: () => [] };
    return count;
  }

  async write(
    options: EncodeOptions,
    takesAll: boolean,
    report: (share: number) => void,
  ): Promise<Written> {
    if (!this.#all || !this.#one) throw new Error("there is no picture to write");
    const { signal } = this.#stop;
    const parts: Blob[] = [];
    const difference = new Difference();
    for await (const picture of takesAll ? this.#all.frames() : [this.#one]) {
      const file = await encode(picture, { ...options, signal });
      difference.add(picture, await decode(file, { signal }));
      parts.push(new Blob([file]));
      if (takesAll) report(parts.length / this.#all.count);
    }
    return { content: new Blob(parts), losses: this.#all.losses(), ...difference };
  }

  /** Makes a `write` that is under way reject. */
  async stop(): Promise<void> {
    this.#stop.abort();
    this.#stop = new AbortController();
  }
}
