const TURN_MS = 8;

/** One turn for all, or a hundred calls that start together would each take one without a break. */
let turnStart = -Infinity;

/** Shares the thread: between steps of work it honours an abort, and now and then lets others run. */
export class Pacer {
  readonly #signal: AbortSignal | undefined;

  constructor(signal?: AbortSignal) {
    this.#signal = signal;
  }

  /** Calls `step` until it returns false. */
  async repeat(step: () => boolean): Promise<void> {
    do {
      if (isTurnOver()) await this.pause();
      this.#signal?.throwIfAborted();
    } while (step());
  }

  /** Lets others run, if this turn is over. */
  async pause(): Promise<void> {
    if (!isTurnOver()) return;
    await nextTask();
    turnStart = performance.now();
  }
}

/** A test's fake clock may run backwards. */
function isTurnOver(): boolean {
  return Math.abs(performance.now() - turnStart) > TURN_MS;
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
