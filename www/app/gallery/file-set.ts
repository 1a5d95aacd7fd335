import { batch, computed, signal } from "@preact/signals";
import { SubfontSearch } from "../../engine/font/subfont-search.ts";
import type { SubfontFinder } from "../../engine/font/typeface.ts";
import { comparePaths, type Entry, isUnreadable } from "../../shared/entry.ts";
import type { Kind } from "../workers/gallery-service.ts";
import { Remote } from "../workers/remote.ts";
import { Thumbnails } from "./thumbnails.ts";

export type KnownEntry = Entry & Kind;

const BATCH_LENGTH = 100;

/** The files that were handed over together, sorted by content into known and other kinds. */
export class FileSet {
  readonly all = signal<Entry[]>([]);
  readonly known = signal<KnownEntry[]>([]);
  readonly setAside = signal<Entry[]>([]);
  readonly unsorted = computed(
    () => this.all.value.length - this.known.value.length - this.setAside.value.length,
  );

  readonly filter = signal("");
  /** Each word of the filter must be in the path or in the name of the file's kind. */
  readonly matches = computed(() => {
    const words = this.filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    if (words.length === 0) return this.known.value;
    return this.known.value.filter(({ path, kindName }) => {
      const text = `${path} ${kindName}`.toLowerCase();
      return words.every((word) => text.includes(word));
    });
  });
  readonly selected = signal<Entry>();

  readonly #stop = new AbortController();
  /** Aborts when the files are closed. */
  readonly closing = this.#stop.signal;
  readonly #worker = new Remote("gallery");
  readonly #search = computed(() => new SubfontSearch(this.all.value));
  readonly thumbnails = new Thumbnails(this.#worker.service, (font) => this.subfontFinder(font));

  readonly #onUnreadable: (entries: Entry[]) => void;

  /** `onUnreadable` is given all those that cannot be read, whenever `sort` finds more. */
  constructor(entries: Entry[], onUnreadable: (entries: Entry[]) => void) {
    this.#onUnreadable = onUnreadable;
    this.add(entries);
  }

  /** The entries join `known` or `setAside` when `sort` has sniffed them. */
  add(entries: Entry[]): void {
    this.all.value = [
      ...this.all.value,
      ...entries.toSorted((one, other) => comparePaths(one.path, other.path)),
    ];
    this.thumbnails.forgetFonts(this.known.value);
  }

  /** Gives an entry a newer version of its file, which may be of another kind. */
  async replace(entry: Entry, file: File): Promise<void> {
    [entry.file, entry.arrival] = [file, undefined];
    await this.sort();
    const [kind] = await this.#worker.service.kinds([file]);
    if (entry.file !== file) return;
    const known = new Set<Entry>(this.known.value);
    const aside = new Set(this.setAside.value);
    Object.assign(entry, { format: undefined, failure: undefined }, kind);
    (isKnown(entry) ? known : aside).add(entry);
    (isKnown(entry) ? aside : known).delete(entry);
    this.thumbnails.forgetFonts(this.known.value);
    batch(() => {
      // A new list also has the fonts look for their subfonts again.
      const all = [...this.all.value];
      this.all.value = all;
      this.known.value = all.filter((one): one is KnownEntry => known.has(one));
      this.setAside.value = all.filter((one) => aside.has(one));
    });
  }

  isWhole(file: Blob): Promise<boolean> {
    return this.#worker.service.isWhole(file);
  }

  async sort(): Promise<void> {
    while (this.unsorted.value > 0) {
      const first = this.all.value.length - this.unsorted.value;
      const entries = this.all.value.slice(first, first + BATCH_LENGTH);
      const kinds = await this.#worker.service.kinds(entries.map(({ file }) => file));
      // Another call may have got there first.
      if (first !== this.all.value.length - this.unsorted.value) continue;
      for (const [index, entry] of entries.entries()) Object.assign(entry, kinds[index]);
      batch(() => {
        this.known.value = [...this.known.value, ...entries.filter(isKnown)];
        this.setAside.value = [...this.setAside.value, ...entries.filter((one) => !isKnown(one))];
      });
      if (entries.some(isUnreadable)) this.#onUnreadable(this.setAside.value.filter(isUnreadable));
    }
  }

  subfontFinder(font: Entry): SubfontFinder {
    const search = this.#search.value;
    return (name) => {
      const found = search.find(font.path, name);
      return found && (() => this.#worker.service.strip(found.file));
    };
  }

  close(): void {
    this.#stop.abort();
    this.#worker.end();
  }
}

function isKnown(entry: Entry & Partial<Kind>): entry is KnownEntry {
  return entry.format !== undefined;
}
