import { Pacer, unlessAborted } from "../platform/pacer.ts";
import { type GrowingReader, StreamState } from "./reader.ts";
import type { ByteRange, Progress } from "./wasm/values.ts";

/** Callbacks for when the wasm cannot continue until more bytes of a stream arrive. */
export interface Waiting {
  /** Called before each wait for more bytes. */
  onWait?(): void;
  /**
   * Called when nothing has arrived for `PAUSE_MS`. If it returns true, the wasm is polled again
   * although no more bytes have come.
   */
  onPause?(): boolean;
}

/** A stream that delivers nothing for this long has paused. */
const PAUSE_MS = 100;

/**
 * A `poll` callback returns this if it has handled a ready value itself, and wants polling to
 * continue.
 */
export const BUSY = { state: "busy" } as const;

/** Polls the wasm step by step, and waits for a stream whenever a step needs more bytes. */
export class Feeder {
  readonly #pacer: Pacer;
  readonly #stream: GrowingReader | undefined;
  readonly #signal: AbortSignal | undefined;

  constructor(stream: GrowingReader | undefined, signal?: AbortSignal) {
    this.#pacer = new Pacer(signal);
    this.#stream = stream;
    this.#signal = signal;
  }

  /** Calls `poll` until it is ready, and returns its value. */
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

  /**
   * Frees the bytes before `start`, and waits until the stream reaches `end` or is over. If the
   * stream pauses, the wait ends early in two cases: some bytes have arrived since it began, or
   * `onPause` returns true.
   */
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

/** Resolves to true if `PAUSE_MS` pass before `change` settles. */
function pausesBefore(change: Promise<void>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, PAUSE_MS, true);
    change.then(() => resolve(false), reject).finally(() => clearTimeout(timer));
  });
}
