import { computed, effect, signal } from "@preact/signals";
import type { OpenFile } from "../../../engine/open-file.ts";
import type { ConvertOptions } from "../../../lib/index.ts";
import { copyName, EXTENSIONS } from "../../../shared/names.ts";
import { type Problem, toProblem } from "../../../shared/problem.ts";
import { ZoomCanvas } from "../../../view/canvas/zoom-canvas.ts";
import { FileModel } from "../../../view/file-model.ts";
import type { Original, SequenceInfo } from "../../import/originals.ts";
import { download } from "../../kit/download.ts";
import { LatestAnswer } from "../../kit/latest-answer.ts";
import { Remote } from "../../rpc/remote.ts";
import type { Choices } from "./choices.ts";
import type { Converter, Written } from "./service.ts";

export interface Names {
  /** The name of the original file. */
  file: string;
  /** The output's name without an extension, when one frame is saved. */
  one: string;
  /** The output's name without an extension, when all frames are saved. */
  all: string;
}

export interface Result {
  format: ConvertOptions["format"];
  written: Written;
  name: string;
  preview: FileModel;
}

type ConversionOutcome = Result | { failure: Problem };

/** The state of "Save as" for one picture. The preview is made by decoding the converted file. */
export class Conversion {
  readonly names: Names;
  readonly choices: Choices;
  readonly picture = new ZoomCanvas();
  readonly sequence = signal<SequenceInfo>({ count: 1, isTimed: false });
  /** The progress from 0 to 1 while all frames are being written, and otherwise undefined. */
  readonly progress = signal<number>();

  readonly #latest = new LatestAnswer<ConversionOutcome>();
  readonly isBusy = this.#latest.isPending;
  /** The written file. While newer choices are being applied, this is the previous result. */
  readonly result = computed(() => {
    const outcome = this.#latest.answer.value;
    return outcome && "written" in outcome ? outcome : undefined;
  });
  readonly failure = computed(() => {
    const outcome = this.#latest.answer.value;
    return outcome && "failure" in outcome ? outcome.failure : undefined;
  });

  readonly #converterWorker = new Remote();
  readonly #converter = this.#converterWorker.service<Converter>("converter");
  readonly #previewWorker = new Remote();
  readonly #opening: Promise<SequenceInfo>;
  readonly #stopFollowing: () => void;
  #request = 0;

  constructor(names: Names, original: Original, choices: Choices) {
    this.names = names;
    this.choices = choices;
    this.#opening = this.#converter.open(original);
    this.#stopFollowing = effect(() => {
      const options = { ...choices.options.value, keep: choices.keeps.value };
      const takesAll = choices.takesAllFrames.value;
      const request = ++this.#request;
      this.#converter.stop().catch(() => {});
      this.#latest.ask(() => this.#attempt(options, takesAll, request));
    });
  }

  /** Whether there are several frames, and `format` can hold them in one file. */
  holdsAll(format: ConvertOptions["format"]): boolean {
    const { count, isTimed } = this.sequence.value;
    return count !== 1 && (format !== "png" || isTimed);
  }

  /** Downloads the result, if it is up to date. Returns whether it did. */
  save(): boolean {
    const result = this.isBusy.value ? undefined : this.result.value;
    if (result) download(result.written.content, result.name);
    return result !== undefined;
  }

  close(): void {
    this.#stopFollowing();
    this.result.value?.preview.close();
    this.picture.close();
    this.#converterWorker.end();
    this.#previewWorker.end();
  }

  async #attempt(
    options: ConvertOptions,
    takesAll: boolean,
    request: number,
  ): Promise<ConversionOutcome | undefined> {
    const isSuperseded = () => request !== this.#request;
    try {
      this.sequence.value = await this.#opening;
      if (!isSuperseded())
        return await this.#write(options, takesAll && this.holdsAll(options.format));
    } catch (error) {
      if (!isSuperseded()) return this.#fail(error);
    } finally {
      this.progress.value = undefined;
    }
    return this.#latest.answer.value;
  }

  async #write(options: ConvertOptions, takesAll: boolean): Promise<ConversionOutcome> {
    const written = await this.#converter.write(options, takesAll, (fraction) => {
      this.progress.value = fraction;
    });
    const { format } = options;
    const { file, one, all } = this.names;
    const name = copyName(
      takesAll ? all : one,
      EXTENSIONS[format],
      file,
      written.losses.length > 0,
    );
    this.result.value?.preview.close();
    const reader = this.#previewWorker.service<OpenFile>("viewer");
    const preview = new FileModel(name, written.preview, reader, this.picture);
    await preview.open();
    return { format, written, name, preview };
  }

  #fail(error: unknown): ConversionOutcome {
    this.result.value?.preview.close();
    this.picture.clear();
    return { failure: toProblem(error) };
  }
}
