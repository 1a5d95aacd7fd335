// Hidden files that hold a result until it is moved to its final name. None of them outlives the
// command.

import { rmSync } from "node:fs";
import { join } from "node:path";

const paths = new Set<string>();

/**
 * Returns a path for a new temporary file in `folder`. The name need not be unguessable, since the
 * file is created only if nothing has that name. So `node:crypto`, which is slow to load, is not
 * used.
 */
export function newTemporaryPath(folder: string): string {
  const path = join(folder, `.pixelrelic-${process.pid}-${Math.random().toString(36).slice(2)}`);
  paths.add(path);
  return path;
}

export function removeTemporaryFile(path: string): void {
  paths.delete(path);
  rmSync(path, { force: true });
}

export function removeTemporaryFiles(): void {
  for (const path of paths) removeTemporaryFile(path);
}
