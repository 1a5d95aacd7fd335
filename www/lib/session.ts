import { Feeder } from "./feeder.ts";
import type { Opener } from "./generated/converter/glue.js";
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
import { failureOf, release } from "./wasm/instance.ts";
import type { Decoders } from "./wasm/modules.ts";

interface Freeable {
  free(): void;
}

/** An open source, and the wasm object that is reading it. */
export class Session<Task extends Freeable> {
  readonly feeder: Feeder;
  readonly #source: OpenSource;
  readonly #signal: AbortSignal | undefined;
  readonly #glue: Decoders;
  #task: Task | undefined;
  #isClosed = false;

  /** Loads a module and opens the source. Then `start` makes the task from the opened file. */
  static async open<Glue extends Decoders, Task extends Freeable>(
    source: Source,
    options: ReadingOptions,
    load: () => Promise<Glue>,
    start: (opener: Opener, glue: Glue) => Task,
  ): Promise<Session<Task>> {
    deferFailure(source);
    const { signal } = options;
    const settings = checkCall(source, signal, () => toSettings(options));
    // A download starts at once, but a load that fails has not used up a `Response`.
    const [found] = await Promise.all([locate(source, signal), load()]);
    const opened = await openSource(found, signal);
    // The instance may have been replaced while the source was opened.
    const glue = await load().catch((error: unknown) => {
      closeSource(opened);
      throw error;
    });
    const session = new Session<Task>(opened, glue, signal);
    await session.#guard(async () => {
      const opener = new glue.Opener(opened, settings);
      try {
        await session.feeder.complete(() => opener.poll());
        session.#task = start(opener, glue);
      } finally {
        release(glue, opener);
      }
    });
    return session;
  }

  private constructor(source: OpenSource, glue: Decoders, signal: AbortSignal | undefined) {
    this.feeder = new Feeder(isGrowing(source) ? source : undefined, signal);
    this.#source = source;
    this.#glue = glue;
    this.#signal = signal;
  }

  /** Works with the task. A failure closes the session. */
  run<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    return this.#guard(() => {
      if (!this.#task) throw new Error("the session has been closed");
      return work(this.#task);
    });
  }

  /** Like `run`, and then closes. */
  finish<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    return this.run(work).finally(() => this.close());
  }

  /** What progress can be measured against, given how much of the file has arrived. */
  totalFor(arrived: number): number {
    return Math.max(arrived, (isGrowing(this.#source) && this.#source.expectedSize) || 0);
  }

  /** Throws what the source's stream has broken off with, if it has. */
  throwIfBroken(): void {
    const source = this.#source;
    if (isGrowing(source) && source.state === StreamState.broken) throw source.failure;
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#signal?.removeEventListener("abort", this.#closeOnAbort);
    closeSource(this.#source);
    if (this.#task) release(this.#glue, this.#task);
    this.#task = undefined;
  }

  readonly #closeOnAbort = (): void => this.close();

  async #guard<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#signal?.removeEventListener("abort", this.#closeOnAbort);
    try {
      this.#signal?.throwIfAborted();
      return await work();
    } catch (thrown) {
      const failure = failureOf(this.#glue, this.#causeOf(thrown));
      this.close();
      throw failure;
    } finally {
      // A caller that aborts between two frames may never ask for another, or end its loop.
      if (this.#signal?.aborted) this.close();
      else if (!this.#isClosed) this.#signal?.addEventListener("abort", this.#closeOnAbort);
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
}
