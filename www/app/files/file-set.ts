import { batch, computed, effect, signal, untracked } from "@preact/signals";
import { SubfontSearch } from "../../engine/font/subfont-search.ts";
import type { SubfontFinder } from "../../engine/font/typeface.ts";
import { comparePaths, type Entry, isSameFile, isUnreadable } from "../../shared/entry.ts";
import { inOrder } from "../../shared/in-order.ts";
import { type ConditionFilter, filterOf, isWanted } from "../gallery/filter.ts";
import type { Kind } from "../gallery/service.ts";
import { Thumbnails } from "../gallery/thumbnails.ts";
import { Pool } from "../rpc/pool.ts";
import { Inventory } from "./checks.ts";

export type KnownEntry = Entry & Kind;

export interface Replacement {
  old: Entry;
  newer: Entry;
}

const BATCH_LENGTH = 100;
/** Most of a batch's time is spent waiting for the browser to open files. */
const BATCHES_AT_ONCE = 4;

/** The files that are open, sorted by content into known and other kinds. */
export class FileSet {
  readonly all = signal<Entry[]>([]);
  /** Those that have been sniffed. The set grows in place, and a new wrapper notifies its readers. */
  readonly #sniffed = signal({ entries: new WeakSet<Entry>() });
  readonly #sorted = computed(() => {
    const { entries } = this.#sniffed.value;
    return this.all.value.filter((entry) => entries.has(entry));
  });
  readonly known = computed(() => this.#sorted.value.filter(isKnown));
  readonly setAside = computed(() => this.#sorted.value.filter((entry) => !isKnown(entry)));
  readonly unsorted = computed(() => this.all.value.length - this.#sorted.value.length);

  readonly filter = signal("");
  /** With one, only files that have been checked are listed. */
  readonly conditionFilter = signal<ConditionFilter>();
  readonly matches = computed(() => {
    const [named, wanted] = [this.named.value, this.conditionFilter.value];
    if (!wanted) return named;
    return named.filter((entry) => isWanted(this.inventory.reportOf(entry), wanted));
  });
  /** Those that the words of the filter let through. */
  readonly named = computed(() => this.known.value.filter(filterOf(this.filter.value)));
  /** How many files must yet be checked before `matches` is complete. */
  readonly toCheck = computed(() => this.#conditions.value.filter((found) => !found).length);
  /** How many could not be checked, and so may belong in `matches` too. */
  readonly uncheckable = computed(
    () => this.#conditions.value.filter((found) => found === "unchecked").length,
  );
  readonly #conditions = computed(() =>
    this.conditionFilter.value
      ? this.named.value.map((one) => this.inventory.reportOf(one)?.condition)
      : [],
  );
  readonly selected = signal<Entry>();

  readonly #stop = new AbortController();
  /** Aborts when the files are closed. */
  readonly closing = this.#stop.signal;
  readonly #workers = new Pool("gallery");
  readonly #search = computed(() => new SubfontSearch(this.all.value));
  readonly thumbnails = new Thumbnails(this.#workers.service, (font) => this.subfontFinder(font));

  readonly inventory = new Inventory(this.#workers.service);

  readonly #onUnreadable: (entries: Entry[]) => void;
  readonly #stopChecking = effect(() => {
    const stop = new AbortController();
    const entries = this.conditionFilter.value ? this.named.value : [];
    // It fails only if it is stopped.
    untracked(() => this.inventory.checkAll(entries, stop.signal).catch(() => {}));
    return () => stop.abort();
  });

  /** `onUnreadable` is given all those that cannot be read, whenever `sort` finds more. */
  constructor(onUnreadable: (entries: Entry[]) => void) {
    this.#onUnreadable = onUnreadable;
  }

  /**
   * The entries join `known` or `setAside` when `sort` has sniffed them. One with the path of an
   * open file takes its place, and those pairs are returned.
   */
  add(entries: Entry[]): Replacement[] {
    const added = new Set(entries.toSorted((one, other) => comparePaths(one.path, other.path)));
    const byPath = new Map(entries.map((entry) => [entry.path, entry]));
    const replacements: Replacement[] = [];
    const kept = this.all.value.map((old) => {
      const newer = byPath.get(old.path);
      if (!newer || !isSameFile(newer, old) || !added.delete(newer)) return old;
      replacements.push({ old, newer });
      return newer;
    });
    this.thumbnails.forgetFonts(this.known.value);
    this.all.value = [...kept, ...added];
    return replacements;
  }

  /** With no filter and no selection. */
  listAll(): void {
    [this.filter.value, this.conditionFilter.value, this.selected.value] = [
      "",
      undefined,
      undefined,
    ];
  }

  remove(entry: Entry): void {
    this.thumbnails.forgetFonts(this.known.value);
    this.all.value = this.all.value.filter((other) => other !== entry);
    if (this.selected.value === entry) this.selected.value = undefined;
  }

  /** Gives an entry a newer version of its file, which may be of another kind. */
  async replace(entry: Entry, file: File): Promise<void> {
    [entry.file, entry.arrival] = [file, undefined];
    const [kind] = await this.#workers.service.kinds([file]);
    if (entry.file !== file) return;
    Object.assign(entry, { format: undefined, failure: undefined }, kind);
    this.thumbnails.forgetFonts(this.known.value);
    batch(() => {
      this.#noteSniffed([entry]);
      // A new list also has the fonts look for their subfonts again.
      this.all.value = [...this.all.value];
    });
  }

  isWhole(file: Blob): Promise<boolean> {
    return this.#workers.service.isWhole(file);
  }

  async sort(): Promise<void> {
    const isLeft = (entry: Entry) => !this.#sniffed.value.entries.has(entry);
    const sniff = (entries: Entry[]) =>
      this.#workers.service.kinds(entries.map(({ file }) => file));
    while (this.unsorted.value > 0) {
      const batches = batchesOf(this.all.value.filter(isLeft), isLeft);
      for await (const [entries, kinds] of inOrder(batches, BATCHES_AT_ONCE, sniff)) {
        // Another call may have got there first.
        for (const [index, entry] of entries.entries())
          if (isLeft(entry)) Object.assign(entry, kinds[index]);
        this.#noteSniffed(entries);
        if (entries.some(isUnreadable))
          this.#onUnreadable(this.setAside.value.filter(isUnreadable));
      }
    }
  }

  subfontFinder(font: Entry): SubfontFinder {
    const search = this.#search.value;
    return (name) => {
      const found = search.find(font.path, name);
      return found && (() => this.#workers.service.strip(found.file));
    };
  }

  close(): void {
    this.#stop.abort();
    this.#stopChecking();
    this.#workers.end();
  }

  #noteSniffed(sniffed: Entry[]): void {
    const { entries } = this.#sniffed.value;
    for (const entry of sniffed) entries.add(entry);
    this.#sniffed.value = { entries };
  }
}

/** Each has those that are still left when it is asked for. */
function* batchesOf(entries: Entry[], isLeft: (entry: Entry) => boolean): Generator<Entry[]> {
  for (let start = 0; start < entries.length; start += BATCH_LENGTH) {
    yield entries.slice(start, start + BATCH_LENGTH).filter(isLeft);
  }
}

function isKnown(entry: Entry & Partial<Kind>): entry is KnownEntry {
  return entry.format !== undefined;
}
