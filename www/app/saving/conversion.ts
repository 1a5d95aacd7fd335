import { computed, effect, signal } from "@preact/signals";
import type { EncodeOptions } from "../../lib/index.ts";
import { EXTENSIONS } from "../../shared/names.ts";
import { forUser, toProblem } from "../../shared/problem.ts";
import { ZoomCanvas } from "../../view/canvas/zoom-canvas.ts";
import { FileModel } from "../../view/file-model.ts";
import { download } from "../download.ts";
import { LatestAnswer } from "../latest-answer.ts";
import type { Original, Written } from "../workers/converter.ts";
import { Remote } from "../workers/remote.ts";
import type { Choices } from "./choices.ts";

export interface Names {
  /** The name of the original file. */
  file: string;
  /** Without an extension, for one picture and for all of them. */
  one: string;
  all: string;
}

type Outcome = { written: Written; name: string; preview: FileModel } | { failure: string };

/** The state of "Save as" for one picture. The preview is the written file, decoded. */
export class Conversion {
  readonly names: Names;
  readonly choices: Choices;
  readonly picture = new ZoomCanvas();
  readonly frameCount = signal(1);
  /** From 0 to 1, while a sequence is written. */
  readonly progress = signal<number>();

  readonly #latest = new LatestAnswer<Outcome>();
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

  readonly #converter = new Remote("converter");
  readonly #reader = new Remote("file");
  readonly #opening: Promise<number>;
  readonly #stopFollowing: () => void;
  #request = 0;

  constructor(names: Names, original: Original, choices: Choices) {
    [this.names, this.choices] = [names, choices];
    this.#opening = this.#converter.service.open(original);
    this.#stopFollowing = effect(() => {
      const [options, takesAll] = [choices.options.value, choices.takesAllFrames.value];
      const request = ++this.#request;
      this.#converter.service.stop().catch(() => {});
      this.#latest.ask(() => this.#attempt(options, takesAll, request));
    });
  }

  /** Says whether there was a file to save. */
  save(): boolean {
    const result = this.isBusy.value ? undefined : this.result.value;
    if (result) download(result.written.content, result.name);
    return result !== undefined;
  }

  close(): void {
    this.#stopFollowing();
    this.result.value?.preview.close();
    this.picture.close();
    this.#converter.end();
    this.#reader.end();
  }

  async #attempt(
    options: EncodeOptions,
    takesAll: boolean,
    request: number,
  ): Promise<Outcome | undefined> {
    const isOvertaken = () => request !== this.#request;
    try {
      this.frameCount.value = await this.#opening;
      if (!isOvertaken()) return await this.#write(options, takesAll && this.frameCount.value > 1);
    } catch (error) {
      if (!isOvertaken()) return this.#fail(error);
    } finally {
      this.progress.value = undefined;
    }
    return this.#latest.answer.value;
  }

  async #write(options: EncodeOptions, takesAll: boolean): Promise<Outcome> {
    const written = await this.#converter.service.write(options, takesAll, (share) => {
      this.progress.value = share;
    });
    const name = (takesAll ? this.names.all : this.names.one) + EXTENSIONS[options.format];
    this.result.value?.preview.close();
    const preview = new FileModel(name, written.content, this.#reader.service, this.picture);
    await preview.open();
    return { written, name, preview };
  }

  #fail(error: unknown): Outcome {
    this.result.value?.preview.close();
    this.picture.clear();
    return { failure: forUser(toProblem(error)) };
  }
}
