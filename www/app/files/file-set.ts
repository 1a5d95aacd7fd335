import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { Pool } from "../rpc/pool.ts";
import { Checks } from "./checks.ts";
import { type Entry, isKnown } from "./entry.ts";

/** A larger file is not copied by `keepCopy`. */
const MAX_COPIED_BYTES = 128 << 20;

/** The files that are open. Only the `Acceptor` adds to them. */
export class FileSet {
  readonly #entries = signal<readonly Entry[]>([]);
  readonly all: ReadonlySignal<readonly Entry[]> = this.#entries;
  /** The files that are in one of our formats. */
  readonly known = computed(() => this.all.value.filter(isKnown));
  /** The files that are in other formats, or cannot be read. */
  readonly skipped = computed(() => this.all.value.filter((entry) => !isKnown(entry)));
  /** The entries that are out of date, because a damaged version was not let in. */
  readonly withHeldBackVersion = new WeakSet<Entry>();
  readonly checks = new Checks(() => this.pool);

  readonly #byId = computed(() => new Map(this.all.value.map((entry) => [entry.id, entry])));
  readonly #copies = new WeakMap<File, Promise<File>>();
  readonly #revision = computed(() => this.all.value && ++this.#latestRevision);
  #latestRevision = 0;
  #pool = new Pool();
  #stop = new AbortController();

  /** The workers for all that is done to many files. They end when all files are closed. */
  get pool(): Pool {
    return this.#pool;
  }

  /** A number that changes whenever the open files do. */
  get revision(): number {
    return this.#revision.value;
  }

  /** Aborts when all the files that are open now are closed at once. */
  get closing(): AbortSignal {
    return this.#stop.signal;
  }

  /** The latest version of an entry's file, unless that file has been closed. */
  latest({ id }: Pick<Entry, "id">): Entry | undefined {
    return this.#byId.value.get(id);
  }

  /** Whether this very entry is open. */
  has(entry: Entry): boolean {
    return this.latest(entry) === entry;
  }

  /** Each entry takes the place of the one with its `id`, or else goes at the end. */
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

  /** Copies a version, since a browser cannot read a `File` once it has changed on the disk. */
  async keepCopy({ file }: Entry): Promise<void> {
    if (file.size > MAX_COPIED_BYTES || this.#copies.has(file)) return;
    const copy = new Response(file.stream()).blob().then(
      (blob) => new File([blob], file.name),
      () => file,
    );
    this.#copies.set(file, copy);
    await copy;
  }

  /** The entry's bytes: its copy if one was kept, and otherwise its file. */
  async contentOf({ file }: Entry): Promise<File> {
    return this.#copies.get(file) ?? file;
  }
}
