// Hidden files that hold a result until it gets its name. None of them outlives the command.

import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";

const paths = new Set<string>();

/** A path for a new temporary file in `folder`. */
export function newTemporaryPath(folder: string): string {
  const path = join(folder, `.pixelrelic-${randomUUID()}`);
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
