import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { Pool } from "../rpc/pool.ts";
import { Checks } from "./checks.ts";
import { type Entry, isKnown } from "./entry.ts";

/** The size of the largest file that `keepCopy` copies. */
const MAX_COPIED_BYTES = 128 << 20;

/** The files that are open. Only the `Acceptor` adds to them. */
export class FileSet {
  readonly #entries = signal<readonly Entry[]>([]);
  readonly all: ReadonlySignal<readonly Entry[]> = this.#entries;
  /** The files that are in one of our formats. */
  readonly known = computed(() => this.all.value.filter(isKnown));
  /** The files that are in other formats, or cannot be read. */
  readonly skipped = computed(() => this.all.value.filter((entry) => !isKnown(entry)));
  /**
   * The entries that are out of date: their file has a newer version, which was damaged and so did
   * not replace them.
   */
  readonly withHeldBackVersion = new WeakSet<Entry>();
  readonly checks = new Checks(() => this.pool);

  readonly #byId = computed(() => new Map(this.all.value.map((entry) => [entry.id, entry])));
  readonly #copies = new WeakMap<File, Promise<File>>();
  readonly #revision = computed(() => this.all.value && ++this.#latestRevision);
  #latestRevision = 0;
  #pool = new Pool();
  #stop = new AbortController();

  /** The workers that recognise and check files, and make thumbnails. `clear` replaces them. */
  get pool(): Pool {
    return this.#pool;
  }

  /** A number that changes whenever the open files do. */
  get revision(): number {
    return this.#revision.value;
  }

  /** A signal that aborts at the next `clear`, when all files are closed. */
  get closing(): AbortSignal {
    return this.#stop.signal;
  }

  /** Returns the latest version of an entry's file, or undefined if the file has been closed. */
  latest({ id }: Pick<Entry, "id">): Entry | undefined {
    return this.#byId.value.get(id);
  }

  /** Whether this exact entry is open: its file is not closed, and it has not been replaced. */
  has(entry: Entry): boolean {
    return this.latest(entry) === entry;
  }

  /** Adds entries. Each replaces the entry with the same `id`, or else goes at the end. */
  put(entries: Entry[]): void {
    const byId = new Map(this.#byId.value);
    for (const entry of entries) byId.set(entry.id, entry);
    this.#entries.value = [...byId.values()];
  }

  remove({ id }: Entry): void {
    this.#entries.value = this.all.value.filter((entry) => entry.id !== id);
  }

  clear(): void {
    this.#stop.abort();
    this.#stop = new AbortController();
    this.#pool.end();
    this.#pool = new Pool();
    this.#entries.value = [];
  }

  /**
   * Copies an entry's content, so that it can be compared with the next version. A browser cannot
   * read a `File` once it has changed on disk.
   */
  async keepCopy({ file }: Entry): Promise<void> {
    if (file.size > MAX_COPIED_BYTES || this.#copies.has(file)) return;
    const copy = new Response(file.stream()).blob().then(
      (blob) => new File([blob], file.name),
      () => file,
    );
    this.#copies.set(file, copy);
    await copy;
  }

  /** Returns the entry's content: the copy from `keepCopy` if there is one, or else its file. */
  async contentOf({ file }: Entry): Promise<File> {
    return this.#copies.get(file) ?? file;
  }
}
