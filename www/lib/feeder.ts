import { Pacer, unlessAborted } from "../platform/pacer.ts";
import { type GrowingReader, StreamState } from "./reader.ts";
import type { ByteRange, Progress } from "./wasm/values.ts";

/** What a caller does while a step waits for a stream. */
export interface Waiting {
  onWait?(): void;
  /** The stream has paused. Says whether to take the step again all the same. */
  onPause?(): boolean;
}

const PAUSE_MS = 100;

/** What a `poll` gives in place of a value that its caller has dealt with itself. */
export const BUSY = { state: "busy" } as const;

/** Takes the steps of the wasm, and waits for a stream when they ask for that. */
export class Feeder {
  readonly #pacer: Pacer;
  readonly #stream: GrowingReader | undefined;
  readonly #signal: AbortSignal | undefined;

  constructor(stream: GrowingReader | undefined, signal?: AbortSignal) {
    this.#pacer = new Pacer(signal);
    this.#stream = stream;
    this.#signal = signal;
  }

  /** Calls `poll` until it is ready, and gives its value. */
  async complete<Value>(poll: () => Progress<Value>, waiting: Waiting = {}): Promise<Value> {
    for (;;) {
      const progress = await this.#pacer.until(() => {
        const latest = poll();
        return latest.state === "busy" ? undefined : latest;
      });
      if (progress.state === "ready") return progress.value;
      await this.#wait(progress.value, waiting);
    }
  }

  async #wait({ start, end }: ByteRange, waiting: Waiting): Promise<void> {
    const stream = this.#stream;
    if (!stream) throw new Error("the wasm is waiting for a source that is not a stream");
    this.#signal?.throwIfAborted();
    stream.release?.(start);
    waiting.onWait?.();
    const known = stream.size;
    while (stream.state === StreamState.arriving && stream.size < end) {
      const change = unlessAborted(stream.change(), this.#signal);
      if (await pausesBefore(change)) {
        if (stream.size > known || (!stream.ignoresPauses && waiting.onPause?.())) return;
      }
      await change;
      await this.#pacer.pause();
    }
  }
}

function pausesBefore(change: Promise<void>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, PAUSE_MS, true);
    change.then(() => resolve(false), reject).finally(() => clearTimeout(timer));
  });
}
