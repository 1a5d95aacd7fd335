import { type ReadonlySignal, signal } from "@preact/signals";

/** The answer to the latest of many questions. It asks one at a time, and skips those overtaken. */
export class LatestAnswer<Answer> {
  readonly #answer = signal<Answer>();
  readonly #isPending = signal(false);
  #waiting: (() => Promise<Answer | undefined>) | undefined;

  /** The last answer that has arrived, which stays while a question is pending. */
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
