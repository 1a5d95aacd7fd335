import { grouped } from "../www/shared/wording.ts";
import { say, showStatus } from "./terminal.ts";

const TERMINAL_MS = 250;
/** A log keeps every line, so it gets few. */
const LOG_MS = 5000;

/** Tells how far a batch has come, once it has taken a while. */
export class Progress {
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
