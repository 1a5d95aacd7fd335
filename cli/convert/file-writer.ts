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
  statSync,
  unlinkSync,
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
  readonly #inputPaths: Buffer[];
  #inputs: Set<string> | undefined;
  /** The latest that it has made sure of. */
  #folder: string | undefined;

  /** What is at `inputs` is never replaced: a picture may well be misnamed as a PNG. */
  constructor(mayReplace: boolean, inputs: Buffer[]) {
    [this.#mayReplace, this.#inputPaths] = [mayReplace, inputs];
  }

  /** Throws if `path` may not be written, so that no work is spent on it. Gives what is there. */
  check(path: string): BigIntStats | undefined {
    const found = attempt(path, () => lstatSync(path, { bigint: true, throwIfNoEntry: false }));
    if (!found) return undefined;
    const file = identity(path, found);
    if (this.#written.has(file)) throw new Error(`${path} was just written from another file`);
    this.#inputs ??= identitiesOf(this.#inputPaths);
    if (this.#inputs.has(file)) throw new Error(`${path} is one of the inputs`);
    if (!found.isFile() && !found.isSymbolicLink()) throw new Error(`${path} is not a plain file`);
    if (!this.#mayReplace) throw new Error(`${path} exists; --force replaces it`);
    return found;
  }

  /** Synchronous, so that no signal handler can run while the temporary file exists. */
  write(path: string, parts: Uint8Array[]): void {
    const [replaced, folder] = [this.check(path), dirname(path)];
    const draft = join(folder, `.pixelrelic-${randomUUID()}`);
    attempt(path, () => {
      if (folder !== this.#folder) mkdirSync(folder, { recursive: true });
      this.#folder = folder;
      try {
        // A private file stays private.
        create(draft, parts, replaced?.isFile() ? Number(replaced.mode) : undefined);
        this.#putAt(path, draft);
      } finally {
        remove(draft);
      }
      this.#written.add(identity(path, lstatSync(path, { bigint: true })));
    });
  }

  /** Gives a file that it has written another name. */
  move(from: string, path: string): void {
    this.check(path);
    attempt(path, () => {
      this.#putAt(path, from);
      remove(from);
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

function remove(path: string): void {
  if (existsSync(path)) unlinkSync(path);
}

function identitiesOf(paths: Buffer[]): Set<string> {
  const present = paths.filter((path) => existsSync(path));
  return new Set(present.map((path) => identity(path, statSync(path, { bigint: true }))));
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
