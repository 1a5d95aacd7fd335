import type { Problem } from "./problem.ts";
import { sleep } from "./sleep.ts";
import { throttled } from "./throttled.ts";
import { byteSize } from "./wording.ts";

/**
 * Incoming chunks are gathered into one blob (a part) for at most this long, or until they reach
 * `MAX_PART_LENGTH` bytes.
 */
const PART_MS = 50;
const MAX_PART_LENGTH = 4 << 20;
/** A file that arrives within this time is opened whole, which is less work than streaming it. */
const QUICK_MS = 150;

/** A file that is still arriving, from a download or a pipe. It is stored as a list of blobs. */
export class Arrival {
  /** Whether the file comes from a pipe, in which case its newest frame should be displayed. */
  readonly isLive: boolean;
  /** The number of bytes that have arrived. */
  size = 0;
  isOver = false;
  /** The problem that ended the transfer early, if there was one. */
  failure: Problem | undefined;
  /**
   * Stops a download, keeping what has arrived. `reason` replaces the default message, which says
   * that the download was cancelled. Undefined for a pipe.
   */
  cancel: ((reason?: Problem) => void) | undefined;
  readonly #parts: Blob[] = [];
  #pendingChunks: Uint8Array<ArrayBuffer>[] = [];
  #partsEnd = 0;
  #waiting: (() => void)[] = [];
  readonly #closePartSoon = throttled(() => this.#closePart(), PART_MS);

  constructor(isLive = false) {
    this.isLive = isLive;
  }

  /** Reads a response's body to its end. `describeBreak` returns the message if the read fails. */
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

  /** Returns the parts that have arrived so far, as one file. */
  toFile(name = ""): File {
    return new File(this.#parts, name);
  }

  /** Yields every part from the first, waiting for new parts until the transfer ends. */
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

  /** Resolves when the transfer ends or after `QUICK_MS`, whichever is first. */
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
