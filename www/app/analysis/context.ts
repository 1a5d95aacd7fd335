import { computed, type ReadonlySignal } from "@preact/signals";
import type { Entry } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import type { Status } from "../kit/status.ts";
import { Remote } from "../rpc/remote.ts";
import type { Preferences } from "../viewer/preferences.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { KeyedFile, Subject } from "./deep-views.ts";
import { Query, type QueryOptions } from "./query.ts";
import type { Analyser } from "./service.ts";

/** What the analysis needs from the page. */
export interface AnalysisHost {
  current: ReadonlySignal<{ entry: Entry; model: ViewerModel } | undefined>;
  files: FileSet;
  preferences: Preferences;
  status: Status;
}

/**
 * What the parts of the analysis share: the displayed picture, and the worker that holds its
 * full-precision values.
 */
export class AnalysisContext implements AnalysisHost {
  readonly current: AnalysisHost["current"];
  readonly files: FileSet;
  readonly preferences: Preferences;
  readonly status: Status;
  readonly model = computed(() => this.current.value?.model);
  /**
   * The displayed picture, in the form that is sent to the worker. Undefined until the picture has
   * been completely decoded.
   */
  readonly subject = computed((): Subject | undefined => {
    const finished = this.model.value?.finished.value;
    return finished && { file: this.keyed(finished.content), view: finished.shown.view };
  });
  readonly #keys = new WeakMap<Blob, number>();
  readonly #queries: { isPending: ReadonlySignal<boolean> }[] = [];
  #latestKey = 0;
  #worker = new Remote();

  constructor({ current, files, preferences, status }: AnalysisHost) {
    this.current = current;
    this.files = files;
    this.preferences = preferences;
    this.status = status;
  }

  get service(): Pick<Analyser, keyof Analyser> {
    return this.#worker.service<Analyser>("analyser");
  }

  get isBusy(): boolean {
    return this.#queries.some(({ isPending }) => isPending.value);
  }

  /** Creates a `Query` that counts towards `isBusy`. */
  query<Question, Answer>(
    questionOf: () => Question | undefined,
    ask: (question: Question) => Promise<Answer>,
    options?: QueryOptions<Question>,
  ): Query<Question, Answer> {
    const query = new Query(questionOf, ask, options);
    this.#queries.push(query);
    return query;
  }

  /** Tells the user why a command has done nothing. */
  explain(text: string): void {
    this.status.say({ text, topic: "command without effect" });
  }

  /**
   * Pairs a blob with the key that identifies it to the worker. The key is assigned on first use.
   */
  keyed(content: Blob): KeyedFile {
    const key = this.#keys.get(content) ?? ++this.#latestKey;
    this.#keys.set(content, key);
    return { key, content };
  }

  /** Lets a call to the worker finish even if `release` is called meanwhile. */
  keepAliveFor<Result>(call: Promise<Result>): Promise<Result> {
    return this.#worker.keepAliveFor(call);
  }

  /** Replaces the worker, which frees its pixels at once. */
  release(): void {
    this.#worker.retire();
    this.#worker = new Remote();
  }
}
