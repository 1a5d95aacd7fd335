// Which open file a new one is a version of, and whether it may take that file's place.

import { type Entry, type IncomingFile, identityOf, type RecognisedFile } from "./entry.ts";
import type { FileSet } from "./file-set.ts";
import type { FileService, Likeness } from "./service.ts";

/** A new file, and how it relates to the open file that it is a version of, if there is one. */
export interface FilePlacement {
  newer: RecognisedFile;
  older?: Entry;
  likeness?: Likeness;
  /** What the new entry's `previous` is to be. */
  previous?: Blob;
  /** Why `older` stays, if it does: it is whole and `newer` is not, or the user has cancelled. */
  keepsOlder?: "damaged" | "cancelled";
}

/** Finds the open file that each new one replaces. If several share an identity, they pair up in order. */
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

/** The damage guard. `isShownWhole` says whether the viewer shows the older version, and has met no damage in it. */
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
  // Of a version that the disk no longer has, only the viewer's copy is left.
  const isOlderWhole = () =>
    likeness === "unreadable"
      ? isShownWhole && files.checks.reportOf(older)?.condition !== "damaged"
      : isWhole({ ...older, file: content });
  const isHeldBack = !(await isWhole(newer)) && (await isOlderWhole());
  const placement = { newer, older, likeness, previous: content };
  return isHeldBack ? { ...placement, keepsOlder: "damaged" } : placement;
}
