import { computed, type ReadonlySignal } from "@preact/signals";
import type { KeyedFile, Subject } from "../../workers/exhibits.ts";
import { Remote } from "../../workers/remote.ts";
import type { Preferences } from "../preferences.ts";
import type { ViewerModel } from "../viewer-model.ts";
import { Query } from "./query.ts";

/** What the parts of the analysis share: the picture on show, and the worker that has its values. */
export class Bench {
  readonly model: ReadonlySignal<ViewerModel | undefined>;
  readonly preferences: Preferences;
  readonly subject = computed((): Subject | undefined => {
    const finished = this.model.value?.finished.value;
    return finished && { file: this.keyed(finished.content), view: finished.shown.view };
  });
  readonly #keys = new WeakMap<Blob, number>();
  readonly #queries: { isPending: ReadonlySignal<boolean> }[] = [];
  #latestKey = 0;
  #kept = Promise.resolve();
  #worker = new Remote("analyser");

  constructor(model: ReadonlySignal<ViewerModel | undefined>, preferences: Preferences) {
    [this.model, this.preferences] = [model, preferences];
  }

  get service(): Remote<"analyser">["service"] {
    return this.#worker.service;
  }

  get isBusy(): boolean {
    return this.#queries.some(({ isPending }) => isPending.value);
  }

  query<Question, Answer>(
    pose: () => Question | undefined,
    ask: (question: Question) => Promise<Answer>,
  ): Query<Question, Answer> {
    const query = new Query(pose, ask);
    this.#queries.push(query);
    return query;
  }

  keyed(content: Blob): KeyedFile {
    const key = this.#keys.get(content) ?? ++this.#latestKey;
    this.#keys.set(content, key);
    return { key, content };
  }

  /** The worker is not ended before this work is over. */
  keepingWorker<Result>(work: Promise<Result>): Promise<Result> {
    this.#kept = Promise.allSettled([this.#kept, work]).then(() => {});
    return work;
  }

  /** Ending the worker frees its pixels at once. */
  release(): void {
    const retired = this.#worker;
    void this.#kept.then(() => retired.end());
    this.#worker = new Remote("analyser");
  }
}
