// Matches new files with the open files that they are versions of, and decides on replacing them.

import { type Entry, type IncomingFile, identityOf, type RecognisedFile } from "./entry.ts";
import type { FileSet } from "./file-set.ts";
import type { FileService, Likeness } from "./service.ts";

/** A new file, and how it relates to the open file that it is a version of, if there is one. */
export interface FilePlacement {
  newer: RecognisedFile;
  older?: Entry;
  likeness?: Likeness;
  /** The value for the new entry's `previous`. */
  previous?: Blob;
  /**
   * Set if `older` stays: because it is intact and `newer` is not, or because the user cancelled.
   */
  keepsOlder?: "damaged" | "cancelled";
}

/**
 * Returns the open entry that each incoming file would replace. If several files have the same
 * identity, they are paired in order.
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
  // A file that is still arriving cannot be checked, so it replaces none.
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
  // An older version that can no longer be read survives only as the viewer's decoded picture, so
  // it is worth keeping only if it is displayed.
  const isOlderWhole = () =>
    likeness === "unreadable"
      ? isShownWhole && files.checks.reportOf(older)?.condition !== "damaged"
      : isWhole({ ...older, file: content });
  const isHeldBack = !(await isWhole(newer)) && (await isOlderWhole());
  const placement = { newer, older, likeness, previous: content };
  return isHeldBack ? { ...placement, keepsOlder: "damaged" } : placement;
}
