const SLICE_MS = 8;

/** All calls share one time slice. With one each, a hundred calls would block for a hundred slices. */
let sliceStart = -Infinity;

/** Shares the thread: between steps of work it honours an abort, and now and then lets others run. */
export class Pacer {
  readonly #signal: AbortSignal | undefined;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  /** Calls `step` until it returns false. */
  repeat(step: () => boolean): Promise<unknown> {
    return this.until(() => (step() ? undefined : true));
  }

  /** Calls `step` until it returns something. */
  async until<Result>(step: () => Result | undefined): Promise<Result> {
    for (;;) {
      if (isSliceOver()) await this.pause();
      this.#signal?.throwIfAborted();
      const result = step();
      if (result !== undefined) return result;
    }
  }

  /** Lets others run, if this time slice is over. */
  async pause(): Promise<void> {
    if (!isSliceOver()) return;
    await nextTask();
    sliceStart = performance.now();
  }
}

export function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}

/** A test's fake clock may run backwards. */
function isSliceOver(): boolean {
  return Math.abs(performance.now() - sliceStart) > SLICE_MS;
}

/** A message, unlike a timer, is not delayed when nested or in a background tab. */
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
