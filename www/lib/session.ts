import { Feeder } from "./feeder.ts";
import type { Opener } from "./generated/decoders/glue.js";
import { isGrowing, StreamState } from "./reader.ts";
import { type ReadingOptions, toSettings } from "./settings.ts";
import {
  checkCall,
  closeSource,
  deferFailure,
  locate,
  type OpenSource,
  openSource,
} from "./source.ts";
import type { Source } from "./types.ts";
import { type Decoders, loadDecoders, withDecoders } from "./wasm/decoders.ts";
import { release } from "./wasm/instance.ts";

/** Makes the wasm object that reads an opened file. */
type Start<Task> = (opener: Opener, decoders: Decoders) => Task;

/** An open source, and the wasm object that is reading it. */
export class Session<Task extends { free(): void }> {
  readonly pacer: Feeder;
  readonly #source: OpenSource;
  readonly #settings: object;
  readonly #signal: AbortSignal | undefined;
  readonly #start: Start<Task>;
  #isClosed = false;
  #running: { task: Task; decoders: Decoders } | undefined;

  static async open<Task extends { free(): void }>(
    source: Source,
    options: ReadingOptions,
    start: Start<Task>,
  ): Promise<Session<Task>> {
    deferFailure(source);
    const { signal } = options;
    const settings = checkCall(source, signal, () => toSettings(options));
    // A download starts at once, but a load that fails has not used up a `Response`.
    const [found] = await Promise.all([
      locate(source, signal),
      loadDecoders(settings.pixelLength > 4),
    ]);
    const opened = await openSource(found, signal);
    return new Session(opened, settings, signal, start);
  }

  private constructor(
    source: OpenSource,
    settings: object,
    signal: AbortSignal | undefined,
    start: Start<Task>,
  ) {
    this.#source = source;
    this.#settings = settings;
    this.#signal = signal;
    this.pacer = new Feeder(isGrowing(source) ? source : undefined, signal);
    this.#start = start;
  }

  /** If the file needs the full decoders, `work` is called again, with a task at the file's start. */
  async run<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    this.#signal?.throwIfAborted();
    this.#signal?.removeEventListener("abort", this.#closeOnAbort);
    try {
      return await withDecoders((decoders) => this.#runWith(decoders, work));
    } finally {
      // A caller that aborts between two frames may never ask for another, or end its loop.
      if (this.#signal?.aborted) this.close();
      else if (!this.#isClosed) this.#signal?.addEventListener("abort", this.#closeOnAbort);
    }
  }

  /** Like `run`, and then closes. */
  finish<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    return this.run(work).finally(() => this.close());
  }

  /** What progress can be measured against, given how much of the file has arrived. */
  totalFor(arrived: number): number {
    return Math.max(arrived, (isGrowing(this.#source) && this.#source.expectedSize) || 0);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#signal?.removeEventListener("abort", this.#closeOnAbort);
    closeSource(this.#source);
    this.#dropTask();
  }

  readonly #closeOnAbort = (): void => this.close();

  async #runWith<Result>(
    decoders: Decoders,
    work: (task: Task) => Promise<Result>,
  ): Promise<Result> {
    try {
      this.#running ??= { task: await this.#startWith(decoders), decoders };
      return await work(this.#running.task);
    } catch (error) {
      this.#dropTask();
      throw this.#causeOf(error);
    }
  }

  async #startWith(decoders: Decoders): Promise<Task> {
    this.pacer.isLean = decoders.isLean ?? false;
    const opener = new decoders.Opener(this.#source, this.#settings);
    try {
      await this.pacer.repeat(() => opener.step());
      return this.#start(opener, decoders);
    } finally {
      release(decoders, opener);
    }
  }

  /** A file that seems too short because its stream has broken off is not at fault. */
  #causeOf(thrown: unknown): unknown {
    const source = this.#source;
    const isShort = ["truncated", "unknown-format"].includes(Object(thrown).fault);
    return isShort && isGrowing(source) && source.state === StreamState.broken
      ? source.failure
      : thrown;
  }

  #dropTask(): void {
    if (this.#running) release(this.#running.decoders, this.#running.task);
    this.#running = undefined;
  }
}
