import { type ReadonlySignal, signal } from "@preact/signals";

/**
 * Runs asynchronous queries ("questions") one at a time, and holds the latest result. A question
 * that has not started when a newer one is asked is skipped. If a question fails, its answer is
 * undefined.
 */
export class LatestAnswer<Answer> {
  readonly #answer = signal<Answer>();
  readonly #isPending = signal(false);
  #waiting: (() => Promise<Answer | undefined>) | undefined;

  /** The most recent answer. It keeps its value while a newer question is pending. */
  get answer(): ReadonlySignal<Answer | undefined> {
    return this.#answer;
  }

  get isPending(): ReadonlySignal<boolean> {
    return this.#isPending;
  }

  ask(question: () => Promise<Answer | undefined>): void {
    this.#waiting = question;
    if (!this.#isPending.peek()) void this.#work();
  }

  async #work(): Promise<void> {
    this.#isPending.value = true;
    while (this.#waiting) {
      const question = this.#waiting;
      this.#waiting = undefined;
      this.#answer.value = await question().catch(() => undefined);
    }
    this.#isPending.value = false;
  }
}
