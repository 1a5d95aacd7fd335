import type { Opener } from "./generated/decoders/glue.js";
import { Pacer } from "./pacer.ts";
import { type ReadingOptions, toSettings } from "./settings.ts";
import { closeSource, type OpenSource, openSource } from "./source.ts";
import type { Source } from "./types.ts";
import { type Decoders, loadDecoders, withDecoders } from "./wasm/decoders.ts";
import { release } from "./wasm/instance.ts";

/** Makes the wasm object that reads an opened file. */
type Start<Task> = (opener: Opener, decoders: Decoders) => Task;

/** An open source, and the wasm object that is reading it. */
export class Session<Task extends { free(): void }> {
  readonly pacer: Pacer;
  readonly #source: OpenSource;
  readonly #settings: object;
  readonly #start: Start<Task>;
  #running: { task: Task; decoders: Decoders } | undefined;

  static async open<Task extends { free(): void }>(
    source: Source,
    options: ReadingOptions,
    start: Start<Task>,
  ): Promise<Session<Task>> {
    const settings = toSettings(options);
    options.signal?.throwIfAborted();
    // First, so that a load that fails has not used up a `Response`.
    await loadDecoders(settings.pixelLength > 4);
    const opened = await openSource(source, options.signal);
    return new Session(opened, settings, new Pacer(options.signal), start);
  }

  private constructor(source: OpenSource, settings: object, pacer: Pacer, start: Start<Task>) {
    this.#source = source;
    this.#settings = settings;
    this.pacer = pacer;
    this.#start = start;
  }

  /** If the file needs the full decoders, `work` is called again, with a task at the file's start. */
  run<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    return withDecoders(async (decoders) => {
      try {
        this.#running ??= { task: await this.#startWith(decoders), decoders };
        return await work(this.#running.task);
      } catch (error) {
        this.#dropTask();
        throw error;
      }
    });
  }

  /** Like `run`, and then closes. */
  finish<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    return this.run(work).finally(() => this.close());
  }

  close(): void {
    closeSource(this.#source);
    this.#dropTask();
  }

  async #startWith(decoders: Decoders): Promise<Task> {
    const opener = new decoders.Opener(this.#source, this.#settings);
    try {
      await this.pacer.repeat(() => opener.step());
      return this.#start(opener, decoders);
    } finally {
      release(decoders, opener);
    }
  }

  #dropTask(): void {
    if (this.#running) release(this.#running.decoders, this.#running.task);
    this.#running = undefined;
  }
}
