// Matches each new file with the open file that it is a newer version of, and decides whether to
// replace that open file.

import { type Entry, type IncomingFile, identityOf, type RecognisedFile } from "./entry.ts";
import type { FileSet } from "./file-set.ts";
import type { FileService, Likeness } from "./service.ts";

/** A new file, its older version among the open files if there is one, and how the two compare. */
export interface FilePlacement {
  newer: RecognisedFile;
  older?: Entry;
  likeness?: Likeness;
  /** The content of the most recent earlier version that differs, for the new `Entry.previous`. */
  previous?: Blob;
  /**
   * Why `older` stays, if it does: `newer` is damaged and `older` is not, or the user cancelled.
   */
  keepsOlder?: "damaged" | "cancelled";
}

/**
 * Returns the open entry that each incoming file would replace. Files that have the same
 * `identityOf` are paired with entries in order.
 */
export function olderVersions(
  incoming: IncomingFile[],
  open: readonly Entry[],
): (Entry | undefined)[] {
  const unpaired = new Map<string | undefined, Entry[]>();
  for (const entry of open.toReversed()) {
    const namesakes = unpaired.get(identityOf(entry)) ?? [];
    namesakes.push(entry);
    unpaired.set(identityOf(entry), namesakes);
  }
  unpaired.delete(undefined);
  // A file that is still arriving cannot be checked for damage, so it replaces no entry.
  return incoming.map((file) => (file.arrival ? undefined : unpaired.get(identityOf(file))?.pop()));
}

/**
 * Decides whether `newer` replaces `older`. A damaged or half-written version does not replace an
 * intact one. `isShownWhole` says whether the viewer is displaying `older`, and has found no damage
 * in it.
 */
export async function decideReplacement(
  files: FileSet,
  newer: RecognisedFile,
  older: Entry,
  isShownWhole: boolean,
): Promise<FilePlacement> {
  const content = await files.contentOf(older);
  const likeness = await files.pool.run((worker) =>
    worker.service<FileService>("files").compare(content, newer.file),
  );
  if (likeness === "same" && !newer.failure)
    return { newer, older, likeness, previous: older.previous };

  const isWhole = async (version: RecognisedFile) => {
    if (version.failure || !version.kind) return false;
    const { condition, isUnreadable } = await files.checks.check(version);
    return condition !== "damaged" && !isUnreadable;
  };
  // If the older version can no longer be read, only the viewer's decoded picture of it survives.
  // That version is then worth keeping only if it is being displayed.
  const isOlderWhole = () =>
    likeness === "unreadable"
      ? isShownWhole && files.checks.reportOf(older)?.condition !== "damaged"
      : isWhole({ ...older, file: content });
  const isHeldBack = !(await isWhole(newer)) && (await isOlderWhole());
  const placement = { newer, older, likeness, previous: content };
  return isHeldBack ? { ...placement, keepsOlder: "damaged" } : placement;
}
