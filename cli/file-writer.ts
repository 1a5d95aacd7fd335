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
import { dirname, resolve } from "node:path";
import type { Input } from "./inputs.ts";
import { piecesOf } from "./pieces.ts";
import { explain } from "./problem.ts";
import { newTemporaryPath, removeTemporaryFile } from "./temporary-files.ts";

/**
 * Writes files atomically, and replaces existing files only if `mayReplace` is set. It never
 * replaces an input or a file that it has written itself. A symbolic link is replaced, not written
 * through.
 */
export class FileWriter {
  readonly #mayReplace: boolean;
  /**
   * The files that have been written. They are keyed by `identity` and not by name, since two names
   * may refer to one file.
   */
  readonly #written = new Set<string>();
  readonly #inputPaths: Buffer[];
  #inputs: Set<string> | undefined;

  /**
   * The `inputs` are never replaced. That could otherwise happen if an input is misnamed as a PNG,
   * and so has the same path as an output.
   */
  constructor(mayReplace: boolean, inputs: Input[]) {
    this.#mayReplace = mayReplace;
    this.#inputPaths = inputs.flatMap(({ path }) => path ?? []);
  }

  /** Throws if `path` may not be written, so that a caller can fail before doing the work. */
  check(path: string): void {
    const found = attempt(path, () => lstatSync(path, { bigint: true, throwIfNoEntry: false }));
    if (!found) return;
    const file = identity(path, found);
    if (this.#written.has(file)) throw new Error(`${path} was just written from another file`);
    this.#inputs ??= identitiesOf(this.#inputPaths);
    if (this.#inputs.has(file)) throw new Error(`${path} is one of the inputs`);
    if (!found.isFile() && !found.isSymbolicLink()) throw new Error(`${path} is not a plain file`);
    if (!this.#mayReplace) throw new Error(`${path} exists; --force replaces it`);
  }

  /** Leaves the file at `path` as it is, and protects it as if this run had written it. */
  keep(path: string): void {
    this.check(path);
    this.#written.add(identity(path, lstatSync(path, { bigint: true })));
  }

  /** Writes a temporary file, and then gives it the name `path`. */
  write(path: string, parts: Uint8Array[]): void {
    this.check(path);
    const temporary = this.writeTemporary(path, parts);
    attempt(path, () => {
      try {
        this.#putAt(path, temporary);
      } finally {
        removeTemporaryFile(temporary);
      }
    });
  }

  /**
   * Writes a hidden temporary file beside `path`, and returns its path. The file is removed at exit
   * unless it has been moved.
   */
  writeTemporary(path: string, parts: Uint8Array[]): string {
    const folder = dirname(path);
    return attempt(path, () => {
      // Windows refuses to make the root of a drive, even though it exists.
      if (!existsSync(folder)) mkdirSync(folder, { recursive: true });
      const replaced = lstatSync(path, { throwIfNoEntry: false });
      const temporary = newTemporaryPath(folder);
      try {
        // Copy the permissions of the file that is replaced, so that a private file stays private.
        create(temporary, parts, replaced?.isFile() ? replaced.mode : undefined);
      } catch (error) {
        removeTemporaryFile(temporary);
        throw error;
      }
      return temporary;
    });
  }

  /** Renames a file that this writer has written. */
  move(from: string, path: string): void {
    this.check(path);
    attempt(path, () => {
      this.#putAt(path, from);
      rmSync(from, { force: true });
    });
  }

  /**
   * Gives the file at `from` the name `path`. The old name may remain as a hard link, which the
   * caller must remove.
   */
  #putAt(path: string, from: string): void {
    if (this.#mayReplace) renameSync(from, path);
    else moveUnlessTaken(from, path);
    this.#written.add(identity(path, lstatSync(path, { bigint: true })));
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

function identitiesOf(paths: Buffer[]): Set<string> {
  const present = paths.filter((path) => existsSync(path));
  return new Set(present.map((path) => identity(path, statSync(path, { bigint: true }))));
}

/**
 * Gives the temporary file the name `path` by creating a hard link. Unlike a rename, this fails if
 * another program has created `path` in the meantime.
 */
function moveUnlessTaken(temporary: string, path: string): void {
  try {
    linkSync(temporary, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") throw error;
    // Fall back to a rename, since some file systems have no hard links.
    renameSync(temporary, path);
  }
}

/**
 * Returns a key that identifies a file, whatever its name: its device and inode. Some file systems,
 * such as WebDAV, give every file the inode 0. On those, the key is the file's real path.
 */
function identity(path: string | Buffer, stats: BigIntStats): string {
  if (stats.ino !== 0n) return `${stats.dev} ${stats.ino}`;
  return stats.isSymbolicLink() ? resolve(`${path}`) : realpathSync.native(path);
}

function attempt<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (cause) {
    throw cannotBeWritten(path, cause);
  }
}

export function cannotBeWritten(path: string, cause: unknown): Error {
  return new Error(`${path} cannot be written: ${explain(cause)}`, { cause });
}
