import { grouped } from "../www/shared/wording.ts";
import { say, showStatus } from "./terminal.ts";

const TERMINAL_MS = 250;
/** Progress is printed less often to a log, which keeps every line, than to a terminal. */
const LOG_MS = 5000;

/** Tells how far a batch has come, once it has taken a while. */
export class BatchProgress {
  readonly #isLive = process.stderr.isTTY && process.env.TERM !== "dumb";
  readonly #total: number;
  #shown = performance.now();

  constructor(total: number) {
    this.#total = total;
  }

  /** `index` counts from 0. */
  at(index: number, name: string): void {
    if (performance.now() - this.#shown < (this.#isLive ? TERMINAL_MS : LOG_MS)) return;
    this.#shown = performance.now();
    const line = `[${grouped(index + 1)}/${grouped(this.#total)}] ${name}`;
    if (this.#isLive) showStatus(line);
    else say(line);
  }
}

/** Goes through `items`, and shows the name of the current one. */
export function* withProgress<Item extends { name: string }>(items: Item[]): Generator<Item> {
  const progress = new BatchProgress(items.length);
  for (const [index, item] of items.entries()) {
    progress.at(index, item.name);
    yield item;
  }
}
