// The messages about files that have just been opened.

import { counted } from "../../shared/wording.ts";
import type { Message, Status } from "../kit/status.ts";
import type { Entry, IncomingFile } from "./entry.ts";
import type { FileSet } from "./file-set.ts";

/**
 * The number of unreadable files that get a message each. The remaining files share one message,
 * unless only one remains. The gallery lists all unreadable files.
 */
const MAX_NAMED_FAILURES = 3;

/** Shows messages about unreadable files. A file's message stays while `isRelevant` is true. */
export function reportFailures<File extends IncomingFile>(
  status: Status,
  failed: File[],
  isRelevant: (file: File) => boolean,
): void {
  const others = failed.length > MAX_NAMED_FAILURES + 1 ? failed.slice(MAX_NAMED_FAILURES) : [];
  for (const file of failed.slice(0, failed.length - others.length)) {
    status.fail(file.failure, { subject: file.path, isRelevant: () => isRelevant(file) });
  }
  if (others.length === 0) return;
  status.say({
    text: `${namesOf(others)} could not be read either.`,
    isPersistent: true,
    isRelevant: () => others.some(isRelevant),
  });
}

/**
 * Returns the message that a damaged new version has not replaced `older`, with a button to show
 * the new version anyway.
 */
export function heldBackMessage(files: FileSet, older: Entry, replace: () => void): Message {
  return {
    text: `${older.path} has changed, but is damaged or half written. The earlier version is kept.`,
    topic: `held back ${older.id}`,
    isPersistent: true,
    isRelevant: () => files.has(older),
    action: { label: "Show it anyway", run: replace },
  };
}

/**
 * Returns the message that files were replaced, with a "Keep both" button. A browser does not
 * reveal a dropped file's folder, so an unrelated file of the same name looks like a new version.
 */
export function replacedMessage(
  files: FileSet,
  replaced: Entry[],
  open: (earlier: IncomingFile[]) => void,
): Message {
  const keepBoth = () => {
    const taken = new Set(files.all.value.map(({ path }) => path));
    const unusedPath = (path: string): string =>
      taken.has(`earlier/${path}`) ? unusedPath(`earlier/${path}`) : `earlier/${path}`;
    open(replaced.map(({ path, file }) => ({ path: unusedPath(path), file })));
  };
  return {
    text:
      replaced.length > 1
        ? `${namesOf(replaced)} have replaced the open files of those names.`
        : `${namesOf(replaced)} has replaced the open file of that name.`,
    isPersistent: true,
    isRelevant: () => replaced.some((entry) => files.latest(entry)),
    action: { label: "Keep both", run: keepBoth },
  };
}

function namesOf([first, ...others]: IncomingFile[]): string {
  const more = others.length > 0 ? ` and ${counted(others.length, "other file")}` : "";
  return `${first?.path}${more}`;
}
