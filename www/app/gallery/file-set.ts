import { batch, computed, signal } from "@preact/signals";
import { SubfontSearch } from "../../engine/font/subfont-search.ts";
import type { SubfontFinder } from "../../engine/font/typeface.ts";
import type { Entry } from "../../shared/entry.ts";
import type { Kind } from "../workers/gallery-service.ts";
import { Remote } from "../workers/remote.ts";
import { Thumbnails } from "./thumbnails.ts";

export type KnownEntry = Entry & Kind;

const BATCH_LENGTH = 100;
const { compare } = new Intl.Collator("en", { numeric: true });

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

  readonly #worker = new Remote("gallery");
  readonly #search = computed(() => new SubfontSearch(this.all.value));
  readonly thumbnails = new Thumbnails(this.#worker.service, (font) => this.subfontFinder(font));

  constructor(entries: Entry[]) {
    this.add(entries);
  }

  /** The entries join `known` or `setAside` when `sort` has sniffed them. */
  add(entries: Entry[]): void {
    this.all.value = [
      ...this.all.value,
      ...entries.toSorted((one, other) => compare(one.path, other.path)),
    ];
    this.thumbnails.forget();
  }

  async sort(): Promise<void> {
    while (this.unsorted.value > 0) {
      const first = this.all.value.length - this.unsorted.value;
      const entries = this.all.value.slice(first, first + BATCH_LENGTH);
      const kinds = await this.#worker.service.kinds(entries.map(({ file }) => file));
      // Another call may have got there first.
      if (first !== this.all.value.length - this.unsorted.value) continue;
      const known = entries.flatMap((entry, index) => {
        const kind = kinds[index];
        return kind ? [Object.assign(entry, kind)] : [];
      });
      batch(() => {
        this.known.value = [...this.known.value, ...known];
        this.setAside.value = [
          ...this.setAside.value,
          ...entries.filter((_, index) => !kinds[index]),
        ];
      });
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
    this.#worker.end();
  }
}
