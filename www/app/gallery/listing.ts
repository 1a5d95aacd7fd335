import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { isFontOrSubfont, type KnownEntry } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import { asksForSpacing, type ConditionFilter, meetsCondition, wordFilter } from "./filter.ts";
import type { Spacings } from "./spacings.ts";

/** Which of the open files the gallery lists, and which of them is selected. */
export class GalleryListing {
  /** The text of the filter field. */
  readonly words = signal("");
  /**
   * The `Condition` filter, such as "damaged". While it is set, only files that have been checked
   * are listed.
   */
  readonly condition = signal<ConditionFilter>();
  readonly selectedId = signal<number>();
  readonly selected = computed(() => this.#files.latest({ id: this.selectedId.value ?? -1 }));

  /** Which fonts are monospaced. The gallery sets this when its code has loaded. */
  readonly spacings = signal<Spacings>();

  readonly #needingSpacing = computed(() => this.#fontsToMeasure(this.words.value));
  readonly #matchingWords = computed(() => this.filesMatching(this.words.value));
  /** The files that pass the filters, in the gallery's order. */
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
  /**
   * How many files are still to be checked for damage, or measured for font spacing, before
   * `matches` is complete.
   */
  readonly pendingCount = computed(
    () =>
      this.#conditions.value.filter((found) => !found).length +
      this.#needingSpacing.value.filter((font) => !this.spacings.value?.isMeasured(font)).length,
  );
  /** How many files could not be checked, and so might also belong in `matches`. */
  readonly uncheckableCount = computed(
    () => this.#conditions.value.filter((found) => found === "unchecked").length,
  );
  readonly #files: FileSet;

  constructor(files: FileSet) {
    this.#files = files;
    effect(() => {
      const stop = new AbortController();
      const whole = this.#needingCheck.value.filter(({ arrival }) => !arrival);
      // Checking fails only if it is aborted, so the error can be ignored.
      untracked(() => files.checks.checkAll(whole, stop.signal).catch(() => {}));
      return () => stop.abort();
    });
    effect(() => {
      const stop = new AbortController();
      // Measuring fails only if it is aborted, so the error can be ignored.
      this.measureFontsFor(this.words.value, stop.signal).catch(() => {});
      return () => stop.abort();
    });
  }

  /**
   * Returns the recognised files that match all `words`. A font matches `monospaced` or
   * `proportional` only once it has been measured.
   */
  filesMatching(words: string): KnownEntry[] {
    const matches = wordFilter(words);
    const spacings = asksForSpacing(words) ? this.spacings.value : undefined;
    return this.#files.known.value.filter((entry) => matches(entry, spacings?.of(entry)));
  }

  /** Determines which fonts are monospaced, if `words` filter by spacing. */
  async measureFontsFor(words: string, signal: AbortSignal): Promise<void> {
    await this.spacings.value?.measureAll(this.#fontsToMeasure(words), signal);
  }

  /** Returns the file's index in `matches`, or -1. */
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

  #fontsToMeasure(words: string): KnownEntry[] {
    return asksForSpacing(words) ? this.#files.known.value.filter(isFontOrSubfont) : [];
  }
}
