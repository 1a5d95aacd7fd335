// Interprets the paths on the command line as the operating system and a Unix shell would.

import {
  type BigIntStats,
  existsSync,
  type PathLike,
  readdirSync,
  realpathSync,
  statSync,
} from "node:fs";
import { basename, dirname } from "node:path";

const IS_WINDOWS = process.platform === "win32";
/** Matches a path from its start to the last `..` that follows a folder name. */
const UP_TO_LAST_PARENT = /^(?:\.{0,2}\/)*(?!\.{0,2}\/)[^/]+\/(?:.*\/)?\.\.(?=\/|$)/s;

/**
 * Returns an equivalent path in which no `..` follows a name. This is needed because Node's path
 * functions simply delete `link/..`, whereas on Unix it leads to the parent of the folder that
 * `link` points to.
 */
export function withParentsResolved(path: string): string {
  const [start] = UP_TO_LAST_PARENT.exec(path) ?? [];
  if (IS_WINDOWS || start === undefined || !existsSync(start)) return path;
  return realpathSync.native(start) + path.slice(start.length);
}

/** Returns a regular file's stats, or undefined for a pipe, a folder, a device or any error. */
export function statsOfFile(path: PathLike): BigIntStats | undefined {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Expands the wildcards `*` and `?` in the last part of each path. This is done only on Windows,
 * whose shells leave it to the program. A pattern that matches nothing is kept, and is later
 * reported as a missing file.
 */
export function withPatternsExpanded(operands: string[]): string[] {
  return IS_WINDOWS ? operands.flatMap(expand) : operands;
}

function expand(operand: string): string[] {
  const pattern = basename(operand);
  const folder = dirname(operand);
  if (!/[*?]/.test(pattern) || !existsSync(folder)) return [operand];
  const source = pattern
    .replace(/[.+^${}()|[\]\\]/g, "\\$&")
    .replaceAll("*", ".*")
    .replaceAll("?", ".");
  const matcher = new RegExp(`^${source}$`, "iu");
  const matches = readdirSync(folder).filter((name) => matcher.test(name));
  const prefix = operand.slice(0, operand.lastIndexOf(pattern));
  return matches.length > 0 ? matches.sort().map((name) => prefix + name) : [operand];
}
