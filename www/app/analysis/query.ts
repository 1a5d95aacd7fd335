import { computed, type ReadonlySignal } from "@preact/signals";
import { type Problem, toProblem } from "../../shared/problem.ts";
import { sleep } from "../../shared/sleep.ts";
import { LatestAnswer } from "../kit/latest-answer.ts";
import { until } from "../kit/until.ts";

interface QueryResult<Question, Answer> {
  question: Question;
  answer?: Answer;
  failure?: Problem;
}

export interface QueryOptions<Question> {
  /**
   * Returns how many milliseconds `question` must stay unchanged before it is asked. `last` is the
   * question that was answered most recently.
   */
  debounce?(question: Question, last: Question): number;
}

/**
 * An asynchronous computed value. `questionOf` derives a question from signals. Whenever the
 * question changes, `ask` is called for the answer, one call at a time. While the question is
 * undefined, the answer is undefined too.
 */
export class Query<Question, Answer> {
  readonly #latest = new LatestAnswer<QueryResult<Question, Answer>>();
  readonly #question: ReadonlySignal<Question | undefined>;
  readonly isPending = this.#latest.isPending;

  /** The most recent result, which may be for an earlier question. */
  readonly last = computed(() =>
    this.#question.value === undefined ? undefined : this.#latest.answer.value,
  );
  readonly #current = computed(() => {
    const outcome = this.last.value;
    return outcome && outcome.question === this.#question.value ? outcome : undefined;
  });
  /** The answer to the current question. Undefined while it is pending. */
  readonly answer = computed(() => this.#current.value?.answer);
  readonly failure = computed(() => this.#current.value?.failure);

  constructor(
    questionOf: () => Question | undefined,
    ask: (question: Question) => Promise<Answer>,
    { debounce }: QueryOptions<Question> = {},
  ) {
    this.#question = computed(questionOf);
    this.#question.subscribe((question) =>
      this.#latest.ask(async () => {
        if (question === undefined) return undefined;
        const last = this.#latest.answer.peek();
        const delay = last && debounce?.(question, last.question);
        if (delay) {
          await sleep(delay);
          if (question !== this.#question.peek()) return last;
        }
        return ask(question).then(
          (answer) => ({ question, answer }),
          (error: unknown) => ({ question, failure: toProblem(error) }),
        );
      }),
    );
  }

  /**
   * Waits for the answer to the current question. Returns undefined if asking failed, or if there
   * is no question.
   */
  async settled(): Promise<Answer | undefined> {
    await until(() => this.#question.value === undefined || this.#current.value !== undefined);
    return this.answer.value;
  }
}
