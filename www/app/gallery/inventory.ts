import { signal } from "@preact/signals";
import type { Entry } from "../../shared/entry.ts";
import { throttled } from "../../shared/throttled.ts";
import type { Report } from "../workers/file-report.ts";
import type { galleryService } from "../workers/gallery-service.ts";
import { Turns } from "./turns.ts";

/** More than one, so that a slow file does not hold up the rest. */
const MOST_AT_ONCE = 3;
/** Each telling has the whole list filtered again. */
const TELLING_MS = 100;

/** What reading each file to its end has found. */
export class Inventory {
  readonly #service: typeof galleryService;
  readonly #turns = new Turns(MOST_AT_ONCE);
  readonly #checks = new WeakMap<File, Promise<Report>>();
  /** It is wrapped anew when it grows, to tell of that. */
  readonly #found = signal({ reports: new WeakMap<File, Report>() });
  readonly #tellSoon = throttled(() => {
    this.#found.value = { ...this.#found.value };
  }, TELLING_MS);

  constructor(service: typeof galleryService) {
    this.#service = service;
  }

  /** Nothing until it has been checked. */
  reportOf({ file }: Entry): Report | undefined {
    return this.#found.value.reports.get(file);
  }

  check({ file }: Entry, signal: AbortSignal): Promise<Report> {
    return this.#checks.get(file) ?? this.#turns.take(() => this.#start(file), signal);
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
    const check = this.#checks.get(file) ?? this.#service.report(file);
    this.#checks.set(file, check);
    const report = await check;
    this.#found.peek().reports.set(file, report);
    this.#tellSoon();
    return report;
  }
}
