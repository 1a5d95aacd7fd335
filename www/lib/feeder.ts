import { Pacer, unlessAborted } from "./pacer.ts";
import { type GrowingReader, StreamState } from "./reader.ts";
import { LEFT_OUT } from "./wasm/decoders.ts";

/** What a caller does while a step waits for a stream. */
export interface Waiting {
  onWait?(): void;
  /** The stream has paused. Says whether to take the step again all the same. */
  onPause?(): boolean;
}

/** What a step throws if it has to wait: it needs no byte before `start`, and wants those up to `end`. */
type Needs = [start: number, end: number];

const PAUSE_MS = 100;
/**
 * The full decoders start from the top of a file, so the lean ones can let go of nothing. Once they
 * have passed this much, the full ones take over.
 */
const MOST_KEPT_FOR_RESTART = 16 << 20;

/** A pacer whose steps may have to wait for a stream. */
export class Feeder extends Pacer {
  /** Whether the steps are those of the lean decoders. */
  isLean = true;
  /** Whether a frame has been given without waiting for what follows it, and that is still to be read. */
  hasHandedOver = false;
  readonly #stream: GrowingReader | undefined;

  constructor(stream: GrowingReader | undefined, signal?: AbortSignal) {
    super(signal);
    this.#stream = stream;
  }

  override repeat(step: () => boolean, waiting?: Waiting): Promise<unknown> {
    return this.until(() => (step() ? undefined : true), waiting);
  }

  override async until<Result>(
    step: () => Result | undefined,
    waiting: Waiting = {},
  ): Promise<Result> {
    for (;;) {
      try {
        return await super.until(step);
      } catch (thrown) {
        if (!this.#stream || !Array.isArray(thrown)) throw thrown;
        await this.#wait(this.#stream, thrown as Needs, waiting);
      }
    }
  }

  async #wait(stream: GrowingReader, [start, end]: Needs, waiting: Waiting): Promise<void> {
    this.signal?.throwIfAborted();
    if (!this.isLean) stream.release?.(start);
    else if (stream.release && start > MOST_KEPT_FOR_RESTART && !this.hasHandedOver) throw LEFT_OUT;
    waiting.onWait?.();
    const known = stream.size;
    while (stream.state === StreamState.arriving && stream.size < end) {
      const change = unlessAborted(stream.change(), this.signal);
      if (await pausesBefore(change)) {
        if (stream.size > known || (!stream.isPatient && waiting.onPause?.())) return;
      }
      await change;
      await this.pause();
    }
  }
}

function pausesBefore(change: Promise<void>): Promise<boolean> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, PAUSE_MS, true);
    change.then(() => resolve(false), reject).finally(() => clearTimeout(timer));
  });
}
