const TURN_MS = 8;

/** Shares the thread: between steps of work it honours an abort, and now and then lets others run. */
export class Pacer {
  readonly #signal: AbortSignal | undefined;
  #turnEnds = performance.now() + TURN_MS;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  /** Calls `step` until it returns false. */
  async repeat(step: () => boolean): Promise<void> {
    do {
      if (performance.now() > this.#turnEnds) await this.pause();
      this.#signal?.throwIfAborted();
    } while (step());
  }

  /** Lets others run, if this turn is over. */
  async pause(): Promise<void> {
    if (performance.now() <= this.#turnEnds) return;
    await nextTask();
    this.#turnEnds = performance.now() + TURN_MS;
  }
}

/** A message, unlike a timer, is not delayed when nested or in a background tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}
