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
  /** For how many milliseconds a question must stay the same before it is asked, after the last one. */
  debounce?(question: Question, last: Question): number;
}

/** Keeps asking a question as it changes. While there is none, there is no answer. */
export class Query<Question, Answer> {
  readonly #latest = new LatestAnswer<QueryResult<Question, Answer>>();
  readonly #question: ReadonlySignal<Question | undefined>;
  readonly isPending = this.#latest.isPending;

  /** The last that has arrived, which may be to an earlier question. */
  readonly last = computed(() =>
    this.#question.value === undefined ? undefined : this.#latest.answer.value,
  );
  readonly #current = computed(() => {
    const outcome = this.last.value;
    return outcome && outcome.question === this.#question.value ? outcome : undefined;
  });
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

  /** Waits until nothing is left to ask. None if the question has failed, or gone. */
  async settled(): Promise<Answer | undefined> {
    await until(() => this.#question.value === undefined || this.#current.value !== undefined);
    return this.answer.value;
  }
}
