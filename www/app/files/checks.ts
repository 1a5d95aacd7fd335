import { signal } from "@preact/signals";
import type { Entry } from "../../shared/entry.ts";
import { toProblem } from "../../shared/problem.ts";
import { throttled } from "../../shared/throttled.ts";
import { Semaphore } from "../gallery/semaphore.ts";
import type { galleryService } from "../gallery/service.ts";
import { POOL_SIZE } from "../rpc/pool.ts";
import type { Report } from "./report.ts";

/** One more than there are workers, which also wait for reads. */
const MOST_AT_ONCE = POOL_SIZE + 1;
/** Each notification has the whole list filtered again. */
const NOTIFY_MS = 100;

/** What reading each file to its end has found. */
export class Inventory {
  readonly #service: typeof galleryService;
  readonly #semaphore = new Semaphore(MOST_AT_ONCE);
  readonly #checks = new WeakMap<File, Promise<Report>>();
  /** The map grows in place, and a new wrapper notifies its readers. */
  readonly #found = signal({ reports: new WeakMap<File, Report>() });
  readonly #notifySoon = throttled(() => {
    this.#found.value = { ...this.#found.value };
  }, NOTIFY_MS);

  constructor(service: typeof galleryService) {
    this.#service = service;
  }

  /** Nothing until it has been checked. */
  reportOf({ file }: Entry): Report | undefined {
    return this.#found.value.reports.get(file);
  }

  check({ file }: Entry, signal: AbortSignal): Promise<Report> {
    return this.#checks.get(file) ?? this.#semaphore.run(() => this.#start(file), signal);
  }

  /** It asks for a few at a time, so that the cards in view need not wait for all the others. */
  async checkAll(
    entries: Entry[],
    signal: AbortSignal,
    onProgress?: (share: number) => void,
  ): Promise<void> {
    const left = entries.entries();
    const work = async () => {
      for (const [index, entry] of left) {
        onProgress?.(index / entries.length);
        await this.check(entry, signal);
      }
    };
    await Promise.all(Array.from({ length: MOST_AT_ONCE }, work));
  }

  async #start(file: File): Promise<Report> {
    const check = this.#checks.get(file) ?? this.#service.report(file).catch(unchecked);
    this.#checks.set(file, check);
    const report = await check;
    this.#found.peek().reports.set(file, report);
    this.#notifySoon();
    return report;
  }
}

/** For when the worker itself has failed. */
function unchecked(error: unknown): Report {
  return { condition: "unchecked", problems: [toProblem(error).message] };
}
