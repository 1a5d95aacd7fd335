import { signal } from "@preact/signals";
import pMap from "p-map";
import type { CheckReport } from "../../shared/file-list.ts";
import { toProblem } from "../../shared/problem.ts";
import { throttled } from "../../shared/throttled.ts";
import { POOL_CONCURRENCY, type Pool } from "../rpc/pool.ts";
import type { Remote } from "../rpc/remote.ts";
import type { IncomingFile } from "./entry.ts";
import type { FileService } from "./service.ts";

/** Notifications are throttled, since each one makes the gallery filter its whole list again. */
const NOTIFY_MS = 100;

/** Runs the library's `check` on files, and caches the `CheckReport` for each version of a file. */
export class Checks {
  readonly #pool: () => Pool;
  readonly #started = new WeakMap<File, Promise<CheckReport>>();
  readonly #reports = new WeakMap<File, CheckReport>();
  /** Incremented shortly after a `CheckReport` is added, to notify the callers of `reportOf`. */
  readonly #revision = signal(0);
  readonly #notifySoon = throttled(() => this.#revision.value++, NOTIFY_MS);

  constructor(pool: () => Pool) {
    this.#pool = pool;
  }

  /**
   * Returns the file's report, or undefined if it has not been checked yet. A component that calls
   * this renders again when the report is ready.
   */
  reportOf({ file }: IncomingFile): CheckReport | undefined {
    void this.#revision.value;
    return this.#reports.get(file);
  }

  check(incoming: IncomingFile, signal?: AbortSignal): Promise<CheckReport> {
    const start = (worker: Remote) => {
      const report = this.#started.get(incoming.file) ?? this.#run(incoming, worker);
      this.#started.set(incoming.file, report);
      return report;
    };
    return this.#started.get(incoming.file) ?? this.#pool().run(start, signal);
  }

  /**
   * Checks all `files`. Only a few are queued at a time, so that the checks for the gallery's
   * visible cards need not wait for all the others.
   */
  checkAll(
    files: IncomingFile[],
    signal: AbortSignal,
    onProgress?: (fraction: number) => void,
  ): Promise<CheckReport[]> {
    const check = (file: IncomingFile, index: number) => {
      onProgress?.(index / files.length);
      return this.check(file, signal);
    };
    return pMap(files, check, { concurrency: POOL_CONCURRENCY, signal });
  }

  async #run({ file, failure }: IncomingFile, worker: Remote): Promise<CheckReport> {
    const report = await worker
      .service<FileService>("files")
      .check(file)
      .catch(
        (error: unknown): CheckReport => ({
          condition: "unchecked",
          problems: [toProblem(error)],
          isUnreadable: true,
        }),
      );
    // A download that broke off between two frames would pass the check, so add the download's
    // failure to the report.
    if (failure) report.problems.unshift(failure);
    if (failure && report.condition !== "damaged") report.condition = "unchecked";
    this.#reports.set(file, report);
    this.#notifySoon();
    return report;
  }
}
