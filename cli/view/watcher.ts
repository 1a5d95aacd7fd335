// Finds the files that have changed. It polls, which works on every file system and for every way
// of replacing a file.

import { setTimeout as sleep } from "node:timers/promises";
import { gather, type Input, STDIO_OPERAND } from "../inputs.ts";
import { statsOfFile } from "../paths.ts";

const POLL_MS = 200;
/** A large tree is polled less often, so that scanning takes at most a tenth of the time. */
const IDLE_TO_SCAN_RATIO = 9;

/**
 * A file that keeps changing is sent anyway after this many polls. The viewer ignores a version
 * that is half-written.
 */
const MAX_UNSETTLED_POLLS = 5;

export type WatchedFile = Required<Input>;

export class FileWatcher {
  readonly #operands: string[];
  /** Maps each file's name to its stamp (inode, size and times) at the last call of `mark`. */
  readonly #handled = new Map<string, string | undefined>();

  constructor(operands: string[]) {
    this.#operands = operands.filter((name) => name !== STDIO_OPERAND);
  }

  /** Records that a file is about to be read. Returns a test of whether it has changed since. */
  mark({ name, path }: WatchedFile): () => boolean {
    const stamp = stampOf(path);
    this.#handled.set(name, stamp);
    return () => stampOf(path) !== stamp;
  }

  /**
   * Yields each file that is new, or has changed since `mark` was called for it. A file is held
   * back until two consecutive polls find it unchanged.
   */
  async *changes(signal: AbortSignal): AsyncGenerator<WatchedFile, never> {
    const unsettledPolls = new Map<string, number>();
    for (let before = new Map<string, string | undefined>(); ; ) {
      const started = performance.now();
      // A folder may be gone for a moment.
      const files = gather(this.#operands, { onFailure() {} }) as WatchedFile[];
      const stamps = new Map(files.map(({ name, path }) => [name, stampOf(path)]));
      const delay = Math.max(POLL_MS, IDLE_TO_SCAN_RATIO * (performance.now() - started));
      for (const file of files) {
        const stamp = stamps.get(file.name);
        if (!stamp || stamp === this.#handled.get(file.name)) continue;
        const polls = (unsettledPolls.get(file.name) ?? 0) + 1;
        unsettledPolls.set(file.name, polls);
        if (stamp !== before.get(file.name) && polls < MAX_UNSETTLED_POLLS) continue;
        unsettledPolls.delete(file.name);
        yield file;
      }
      before = stamps;
      await sleep(delay, undefined, { signal });
    }
  }
}

/**
 * Returns a string that changes whenever the file does, or undefined if it is not a regular file.
 */
function stampOf(path: Buffer): string | undefined {
  const stats = statsOfFile(path);
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
}
