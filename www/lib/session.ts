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

/** An open source, and the wasm object (the task) that is reading it. */
export class Session<Task extends Freeable> {
  readonly feeder: Feeder;
  readonly #source: OpenSource;
  readonly #signal: AbortSignal | undefined;
  readonly #glue: Decoders;
  #task: Task | undefined;
  #isClosed = false;

  /** Loads a wasm module and opens the source. Then calls `start` to create the task. */
  static async open<Glue extends Decoders, Task extends Freeable>(
    source: Source,
    options: ReadingOptions,
    load: () => Promise<Glue>,
    start: (opener: Opener, glue: Glue) => Task,
  ): Promise<Session<Task>> {
    deferFailure(source);
    const { signal } = options;
    const settings = checkCall(source, signal, () => toSettings(options));
    // Start downloading the source at once, if it is a URL. But open it only after the wasm module
    // has loaded, so that a failed load does not consume a `Response`.
    const [found] = await Promise.all([locate(source, signal), load()]);
    const opened = await openSource(found, signal);
    // Ask for the wasm instance again, since it may have been replaced while the source was being
    // opened.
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

  /** Calls `work` with the task. A failure closes the session. */
  run<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    return this.#guard(() => {
      if (!this.#task) throw new Error("the session has been closed");
      return work(this.#task);
    });
  }

  /** Like `run`, but always closes the session afterwards. */
  finish<Result>(work: (task: Task) => Promise<Result>): Promise<Result> {
    return this.run(work).finally(() => this.close());
  }

  /**
   * Returns the `total` for `onProgress`: the size that the source announced or the number of bytes
   * that have arrived, whichever is larger.
   */
  totalFor(arrived: number): number {
    return Math.max(arrived, (isGrowing(this.#source) && this.#source.expectedSize) || 0);
  }

  /** Throws the stream's error, if the source is a stream that has failed. */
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
      // Between calls, an abort must itself close the session. A caller that aborts between two
      // frames may never resume or end its loop, and then nothing else would close it.
      if (this.#signal?.aborted) this.close();
      else if (!this.#isClosed) this.#signal?.addEventListener("abort", this.#closeOnAbort);
    }
  }

  /** If a file seems too short because its stream failed, returns the stream's error instead. */
  #causeOf(thrown: unknown): unknown {
    const source = this.#source;
    const isShort = ["truncated", "unknown-format"].includes(Object(thrown).fault);
    return isShort && isGrowing(source) && source.state === StreamState.broken
      ? source.failure
      : thrown;
  }
}
