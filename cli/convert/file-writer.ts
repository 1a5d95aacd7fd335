import { randomUUID } from "node:crypto";
import {
  type BigIntStats,
  closeSync,
  existsSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { explain } from "../problem.ts";
import { piecesOf } from "./pieces.ts";

/** Writes files that appear whole or not at all, and replace others only if that is allowed. */
export class Writer {
  readonly #mayReplace: boolean;
  /** By identity, since two names may be one file. */
  readonly #written = new Set<string>();
  readonly #inputs = new Set<string>();

  /** What is at `inputs` is never replaced: a picture may well be misnamed as a PNG. */
  constructor(mayReplace: boolean, inputs: Buffer[]) {
    this.#mayReplace = mayReplace;
    for (const path of inputs.filter((path) => existsSync(path))) {
      this.#inputs.add(identity(path, statSync(path, { bigint: true })));
    }
  }

  /** Throws if `path` may not be written, so that no work is spent on it. */
  check(path: string): void {
    const found = attempt(path, () => lstatSync(path, { bigint: true, throwIfNoEntry: false }));
    if (!found) return;
    const file = identity(path, found);
    if (this.#written.has(file)) throw new Error(`${path} was just written from another file`);
    if (this.#inputs.has(file)) throw new Error(`${path} is one of the inputs`);
    if (!found.isFile() && !found.isSymbolicLink()) throw new Error(`${path} is not a plain file`);
    if (!this.#mayReplace) throw new Error(`${path} exists; --force replaces it`);
  }

  /** Synchronous, so that no signal handler can run while the temporary file exists. */
  write(path: string, parts: Uint8Array[]): void {
    this.check(path);
    const draft = join(dirname(path), `.pixelrelic-${randomUUID()}`);
    attempt(path, () => {
      mkdirSync(dirname(path), { recursive: true });
      try {
        // A private file stays private.
        const replaced = lstatSync(path, { throwIfNoEntry: false });
        const mode = replaced?.isFile() ? replaced.mode : undefined;
        create(draft, parts, mode);
        this.#putAt(path, draft);
      } finally {
        rmSync(draft, { force: true });
      }
      this.#written.add(identity(path, lstatSync(path, { bigint: true })));
    });
  }

  /** Gives a file that it has written another name. */
  move(from: string, path: string): void {
    this.check(path);
    attempt(path, () => {
      this.#putAt(path, from);
      rmSync(from, { force: true });
    });
  }

  /** The old name may be left, as a link. */
  #putAt(path: string, from: string): void {
    if (this.#mayReplace) renameSync(from, path);
    else moveUnlessTaken(from, path);
  }
}

function create(path: string, parts: Uint8Array[], mode: number | undefined): void {
  const descriptor = openSync(path, "wx", mode);
  try {
    for (const piece of piecesOf(parts)) writeFileSync(descriptor, piece);
  } finally {
    closeSync(descriptor);
  }
}

/** Unlike a rename, a link fails if another program has taken the name meanwhile. */
function moveUnlessTaken(draft: string, path: string): void {
  try {
    linkSync(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") throw error;
    // Some file systems have no links.
    renameSync(draft, path);
  }
}

/** Some file systems, such as WebDAV, give every file the inode 0. There the real path must do. */
function identity(path: string | Buffer, stats: BigIntStats): string {
  if (stats.ino !== 0n) return `${stats.dev} ${stats.ino}`;
  return stats.isSymbolicLink() ? resolve(`${path}`) : realpathSync.native(path);
}

function attempt<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (cause) {
    throw new Error(`${path} cannot be written: ${explain(cause)}`, { cause });
  }
}
