// The single entry point for files. It reads each `FileSource`, and passes the source's batches of
// files to the `Acceptor`.

import { computed, type ReadonlySignal, signal } from "@preact/signals";
import type { Status, Task } from "../kit/status.ts";
import { Acceptor } from "./accept.ts";
import type { IncomingFile } from "./entry.ts";
import type { FileSet } from "./file-set.ts";
import type { IntakeHost, Opening } from "./opening.ts";
import { recognise } from "./recognise.ts";
import type { FileSource, SourceContext } from "./source.ts";

export interface OpenOptions {
  /** The initial label of the progress bar. */
  label: string;
  /** Whether to cancel the source if the user opens other files before it has ended. */
  cancelsWhenSuperseded?: boolean;
  /** Whether to add the files without changing what is displayed. */
  isInBackground?: boolean;
}

export class Intake {
  /** The number of files that sources have yielded, and that are not yet among the open files. */
  readonly pending: ReadonlySignal<number>;
  /** Whether more files are expected. */
  readonly expectsFiles = computed(
    () => this.pending.value > 0 || this.#unfinished.value.length > 0,
  );
  /** Whether more files are expected, or an open file is still arriving. */
  readonly isBusy = computed(
    () => this.expectsFiles.value || this.#files.all.value.some(({ arrival }) => arrival),
  );
  readonly #files: FileSet;
  readonly #status: Status;
  readonly #host: IntakeHost;
  readonly #acceptor: Acceptor;
  /**
   * Each `Opening` whose source may still yield files that the user asked for. An `Opening` whose
   * source is only watching for changes is left out.
   */
  readonly #unfinished = signal<(Opening & OpenOptions)[]>([]);
  /** The id of the `Opening` that the user started most recently. */
  readonly #latestId = signal(0);
  #lastIssuedId = 0;

  constructor(files: FileSet, status: Status, host: IntakeHost) {
    this.#files = files;
    this.#status = status;
    this.#host = host;
    this.#acceptor = new Acceptor(files, status, host, (kept) => this.#openInBackground(kept));
    this.pending = this.#acceptor.pending;
  }

  /** A number that changes whenever the user opens files, or closes all files. */
  get latestId(): number {
    return this.#latestId.value;
  }

  /** Accepts the files of a source, batch by batch, until it ends or is cancelled. */
  open(source: FileSource, options: OpenOptions): void {
    const id = ++this.#lastIssuedId;
    if (!options.isInBackground) this.#latestId.value = id;
    const read = (task: Task) =>
      this.#read(source, { ...options, ...this.#createOpening(id, task) });
    this.#status.run(options.label, read, { signal: this.#files.closing });
  }

  /** Closes all files, and cancels all sources. */
  closeAll(): void {
    this.#latestId.value = ++this.#lastIssuedId;
    this.#files.clear();
  }

  #openInBackground(files: IncomingFile[]): void {
    const source = async function* () {
      yield files;
    };
    this.open(source, { label: "Opening files", isInBackground: true });
  }

  /** Cancels each `Opening` that started before `latest` and has `cancelsWhenSuperseded` set. */
  #cancelSuperseded(latest: Opening): void {
    for (const { id, cancelsWhenSuperseded, task } of this.#unfinished.value) {
      if (cancelsWhenSuperseded && id < latest.id) task.cancel();
    }
  }

  #createOpening(id: number, task: Task): Opening {
    const ownEntries = () => this.#files.all.value.filter(({ openingId }) => openingId === id);
    return {
      id,
      task,
      closing: this.#files.closing,
      givenPaths: new Set(),
      unlisted: [],
      openPaths: () => new Set(ownEntries().map(({ path }) => path)),
      isLatest: () => this.#latestId.value === id,
      messageLifetime: () => {
        const latestId = this.#latestId.value;
        return () => this.#latestId.value === latestId;
      },
    };
  }

  async #read(source: FileSource, opening: Opening & OpenOptions): Promise<void> {
    const { task, openPaths } = opening;
    const end = () => {
      task.end();
      this.#unfinished.value = this.#unfinished.value.filter((other) => other !== opening);
    };
    const formatOf: SourceContext["formatOf"] = async (file) => {
      const [found] = await recognise([{ path: file.name, file }], this.#host.viewerWorker());
      if (found?.failure) throw found.failure;
      return found?.kind?.format;
    };
    this.#unfinished.value = [...this.#unfinished.value, opening];
    try {
      for await (const files of source({ task: { ...task, end }, formatOf, openPaths })) {
        await this.#acceptor.accept(files, opening);
        if (opening.isLatest() && opening.givenPaths.size > 0) this.#cancelSuperseded(opening);
      }
    } catch (error) {
      if (!task.signal.aborted) this.#status.fail(error, { isRelevant: opening.messageLifetime() });
    } finally {
      end();
    }
  }
}
