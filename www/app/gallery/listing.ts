import { batch, computed, effect, signal, untracked } from "@preact/signals";
import type { KnownEntry } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import { type ConditionFilter, meetsCondition, wordFilter } from "./filter.ts";

/** Which of the open files the gallery lists, and which of them is selected. */
export class Listing {
  readonly words = signal("");
  /** With a condition, only files that have been checked are listed. */
  readonly condition = signal<ConditionFilter>();
  readonly selectedId = signal<number>();
  readonly selected = computed(() => this.#files.latest({ id: this.selectedId.value ?? -1 }));

  readonly #matchingWords = computed(() =>
    this.#files.known.value.filter(wordFilter(this.words.value)),
  );
  readonly matches = computed((): KnownEntry[] => {
    const condition = this.condition.value;
    if (!condition) return this.#matchingWords.value;
    const { checks } = this.#files;
    return this.#matchingWords.value.filter((entry) =>
      meetsCondition(checks.reportOf(entry), condition),
    );
  });
  /** The files that must be checked for the filter. */
  readonly #needingCheck = computed(() => (this.condition.value ? this.#matchingWords.value : []));
  readonly #conditions = computed(() =>
    this.#needingCheck.value.map((entry) => this.#files.checks.reportOf(entry)?.condition),
  );
  /** How many files must yet be checked before `matches` is complete. */
  readonly toCheck = computed(() => this.#conditions.value.filter((found) => !found).length);
  /** How many could not be checked, and so may belong in `matches` too. */
  readonly uncheckable = computed(
    () => this.#conditions.value.filter((found) => found === "unchecked").length,
  );
  readonly #files: FileSet;

  constructor(files: FileSet) {
    this.#files = files;
    effect(() => {
      const stop = new AbortController();
      const whole = this.#needingCheck.value.filter(({ arrival }) => !arrival);
      // Checking fails only if it is stopped.
      untracked(() => files.checks.checkAll(whole, stop.signal).catch(() => {}));
      return () => stop.abort();
    });
  }

  /** The file's place among the matches, or -1. */
  indexOf(id: number | undefined): number {
    return this.matches.value.findIndex((entry) => entry.id === id);
  }

  /** Removes the filter and the selection. */
  reset(): void {
    batch(() => {
      this.words.value = "";
      this.condition.value = undefined;
      this.selectedId.value = undefined;
    });
  }
}
