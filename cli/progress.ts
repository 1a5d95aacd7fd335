import { grouped } from "../www/shared/wording.ts";
import { say, showStatus } from "./terminal.ts";

/** The minimum time between updates on a terminal. */
const TERMINAL_MS = 250;
/** The minimum time between updates in a log. It is longer, since a log keeps every line. */
const LOG_MS = 5000;

/** Prints a batch's progress on standard error, once the batch has taken a while. */
export class BatchProgress {
  readonly #isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  readonly #total: number;
  #shown = performance.now();

  constructor(total: number) {
    this.#total = total;
  }

  /** Reports that the item at `index`, counted from 0, is being processed. */
  at(index: number, name: string): void {
    if (performance.now() - this.#shown < (this.#isLive ? TERMINAL_MS : LOG_MS)) return;
    this.#shown = performance.now();
    const line = `[${grouped(index + 1)}/${grouped(this.#total)}] ${name}`;
    if (this.#isLive) showStatus(line);
    else say(line);
  }
}

/** Yields each item, and shows its name as the progress. */
export function* withProgress<Item extends { name: string }>(items: Item[]): Generator<Item> {
  const progress = new BatchProgress(items.length);
  for (const [index, item] of items.entries()) {
    progress.at(index, item.name);
    yield item;
  }
}
