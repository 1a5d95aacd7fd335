// Hidden files that hold a result until it gets its name. None of them outlives the command.

import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";

const drafts = new Set<string>();

/** A path for a new draft in `folder`. */
export function newDraftPath(folder: string): string {
  const path = join(folder, `.pixelrelic-${randomUUID()}`);
  drafts.add(path);
  return path;
}

export function removeDraft(path: string): void {
  drafts.delete(path);
  rmSync(path, { force: true });
}

export function removeAllDrafts(): void {
  for (const path of drafts) removeDraft(path);
}
