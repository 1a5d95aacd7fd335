import type { Problem } from "./problem.ts";
import { sleep } from "./sleep.ts";
import { throttled } from "./throttled.ts";
import { byteSize } from "./wording.ts";

const PART_MS = 50;
const MAX_PART_LENGTH = 4 << 20;
/** A file that has come by then is opened whole, which is less work. */
const QUICK_MS = 150;

/** A file that is on its way: from a link, or through a pipe. */
export class Arrival {
  /** Whether it is a pipe, whose newest frame is the one to show. */
  readonly isLive: boolean;
  size = 0;
  isOver = false;
  /** Why it has ended early, if it has. */
  failure: Problem | undefined;
  /** Ends a download where it is, perhaps for a `reason` other than the user's wish. A pipe has none. */
  cancel: ((reason?: Problem) => void) | undefined;
  readonly #parts: Blob[] = [];
  #pendingChunks: Uint8Array<ArrayBuffer>[] = [];
  #partsEnd = 0;
  #waiting: (() => void)[] = [];
  readonly #closePartSoon = throttled(() => this.#closePart(), PART_MS);

  constructor(isLive = false) {
    this.isLive = isLive;
  }

  /** Takes in a response's body. `describeBreak` words the failure, should there be one. */
  async fill(body: Response["body"], describeBreak: () => string): Promise<void> {
    try {
      const reader = body?.getReader();
      this.cancel = (reason) => {
        this.end(reason ?? { message: `the download was cancelled after ${byteSize(this.size)}` });
        reader?.cancel().catch(() => {});
      };
      for (let next = await reader?.read(); next?.value; next = await reader?.read())
        this.push(next.value);
      this.end();
    } catch {
      this.end({ message: describeBreak() });
    }
  }

  push(bytes: Uint8Array<ArrayBuffer>): void {
    if (this.isOver) return;
    this.#pendingChunks.push(bytes);
    this.size += bytes.length;
    if (this.size - this.#partsEnd >= MAX_PART_LENGTH) this.#closePart();
    else this.#closePartSoon();
  }

  end(failure?: Problem): void {
    if (this.isOver) return;
    this.isOver = true;
    this.failure = failure;
    this.#closePartSoon.cancel();
    this.#closePart();
  }

  /** All the parts so far. */
  toFile(name = ""): File {
    return new File(this.#parts, name);
  }

  /** From the first, and on to the end. */
  async *parts(): AsyncGenerator<Blob, void> {
    for (let index = 0; index < this.#parts.length || !this.isOver; ) {
      const part = this.#parts[index];
      if (part) {
        index++;
        yield part;
      } else await new Promise<void>((wake) => this.#waiting.push(wake));
    }
  }

  async ends(): Promise<void> {
    for await (const _ of this.parts());
  }

  /** Resolves at the end, or when it has proved slow. */
  endsOrIsSlow(): Promise<unknown> {
    return Promise.race([this.ends(), sleep(QUICK_MS)]);
  }

  #closePart(): void {
    if (this.#pendingChunks.length > 0) this.#parts.push(new Blob(this.#pendingChunks));
    this.#pendingChunks = [];
    this.#partsEnd = this.size;
    for (const wake of this.#waiting.splice(0)) wake();
  }
}
