// Finds the files that have changed. It polls, which works on every file system and however a file
// is replaced.

import { setTimeout as sleep } from "node:timers/promises";
import { gather, type Input, STDIO_OPERAND } from "../inputs.ts";
import { statsOfFile } from "../paths.ts";

const POLL_MS = 200;
/** A large tree is looked at less often, so that looking takes a tenth of the time at most. */
const IDLE_TO_SCAN_RATIO = 9;

/** A file that never comes to rest is given after so many looks. The page passes over a half-written one. */
const MAX_UNSETTLED_POLLS = 5;

export type WatchedFile = Required<Input>;

export class FileWatcher {
  readonly #operands: string[];
  /** By name: each file's state when it was last dealt with. */
  readonly #handled = new Map<string, string | undefined>();

  constructor(operands: string[]) {
    this.#operands = operands.filter((name) => name !== STDIO_OPERAND);
  }

  /** Says that a file is about to be read, and gives a test of whether it has changed since. */
  mark({ name, path }: WatchedFile): () => boolean {
    const stamp = stampOf(path);
    this.#handled.set(name, stamp);
    return () => stampOf(path) !== stamp;
  }

  /** Each file that is new or has changed since it was marked, once it has come to rest. */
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

/** None for what is not a file that can be read again. */
function stampOf(path: Buffer): string | undefined {
  const stats = statsOfFile(path);
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}`;
}
