/** How long work may block the thread before it yields to the event loop. */
const SLICE_MS = 8;

/**
 * When the current time slice began. All pacers share one slice. If each had its own, a hundred
 * concurrent calls would block the thread for a hundred slices.
 */
let sliceStart = -Infinity;

/**
 * Runs long work in steps. Between steps it checks for an abort, and yields to the event loop once
 * the time slice is over.
 */
export class Pacer {
  readonly #signal: AbortSignal | undefined;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  /** Calls `step` until it returns false. */
  repeat(step: () => boolean): Promise<unknown> {
    return this.until(() => (step() ? undefined : true));
  }

  /** Calls `step` until it returns a value other than undefined, and returns that value. */
  async until<Result>(step: () => Result | undefined): Promise<Result> {
    for (;;) {
      if (isSliceOver()) await this.pause();
      this.#signal?.throwIfAborted();
      const result = step();
      if (result !== undefined) return result;
    }
  }

  /** Yields to the event loop, if the time slice is over. */
  async pause(): Promise<void> {
    if (!isSliceOver()) return;
    await nextTask();
    sliceStart = performance.now();
  }
}

/** Settles like `work`, but rejects as soon as `signal` aborts. The work itself is not stopped. */
export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/**
 * Whether the time slice is used up. It uses the absolute difference, since a test's fake clock may
 * run backwards.
 */
function isSliceOver(): boolean {
  return Math.abs(performance.now() - sliceStart) > SLICE_MS;
}

/**
 * Waits for the next task of the event loop. It posts a message instead of setting a timer, since
 * timers are delayed when nested or in a background tab.
 */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (!globalThis.MessageChannel) return void setTimeout(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
