// Which open file a new one is a version of, and whether it may take that file's place.

import { type Entry, type IncomingFile, identityOf, type RecognisedFile } from "./entry.ts";
import type { FileSet } from "./file-set.ts";
import type { FileService, Likeness } from "./service.ts";

/** A new file, and how it relates to the open file that it is a version of, if there is one. */
export interface Placement {
  newer: RecognisedFile;
  older?: Entry;
  likeness?: Likeness;
  /** What the new entry's `previous` is to be. */
  previous?: Blob;
  /** Whether `older` stays, because it is whole and `newer` is not. */
  isHeldBack?: boolean;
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

/** The damage guard. `isOnShow` says whether the viewer has the older version's bytes. */
export async function judge(
  files: FileSet,
  newer: RecognisedFile,
  older: Entry,
  isOnShow: boolean,
): Promise<Placement> {
  const content = await files.contentOf(older);
  const likeness = await files.pool.run((worker) =>
    worker.service<FileService>("files").compare(content, newer.file),
  );
  if (likeness === "same") return { newer, older, likeness, previous: older.previous };

  const isWhole = async (version: RecognisedFile) =>
    !version.failure &&
    version.kind !== undefined &&
    (await files.checks.check(version)).condition !== "damaged";
  const canKeepOlder = likeness !== "unreadable" || isOnShow;
  const isHeldBack = canKeepOlder && !(await isWhole(newer)) && (await isWhole(older));
  return { newer, older, likeness, previous: content, isHeldBack };
}
