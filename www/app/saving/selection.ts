// Decides which files a saved zip or list covers. Every open file is accounted for, as either
// chosen or skipped, so that none is left out silently.

import { type CheckReport, OTHER_KIND } from "../../shared/file-list.ts";
import { safeName } from "../../shared/names.ts";
import type { Problem } from "../../shared/problem.ts";
import {
  type Entry,
  failedFile,
  isUnreadable,
  type KnownEntry,
  type RecognisedFile,
} from "../files/entry.ts";
import { meetsCondition } from "../gallery/filter.ts";
import type { Task } from "../kit/status.ts";
import { until } from "../kit/until.ts";
import type { FilesContext } from "./context.ts";

/**
 * The open files, divided into chosen and skipped. If a file's newer version was damaged and so did
 * not replace it, that version is listed as skipped, in addition to the open version.
 */
export interface FileSelection {
  chosen: KnownEntry[];
  skipped: Skipped[];
  isFiltered: boolean;
}

export interface Skipped {
  entry: RecognisedFile;
  cause: "unreadable" | "other kind" | "filtered";
  reason: Problem;
}

const HELD_BACK = { message: "its newest version is damaged, so an earlier version is used" };
const FILTERED = { message: "the gallery's filter leaves it out" };

/**
 * Divides the open files by the gallery's filter. First waits until all files have arrived. If the
 * filter depends on checking them, waits for the checks too.
 */
export async function selectFiles(context: FilesContext, task: Task): Promise<FileSelection> {
  const { files, intake, listing } = context;
  // Use the filter as it was when the user asked to save.
  const words = listing.words.value.trim();
  const condition = listing.condition.value;
  await waitFor(() => !intake.isBusy.value, task);
  await listing.measureFontsFor(words, task.signal);

  const entries = files.all.value;
  let chosen = listing.filesMatching(words);
  if (condition) {
    const reports = await checkAll(context, chosen, task);
    chosen = chosen.filter((_, index) => meetsCondition(reports[index], condition));
  }
  const isChosen = new Set<Entry>(chosen);
  const skipped = entries.filter((entry) => !isChosen.has(entry)).map(skippedOf);
  for (const entry of entries.filter((one) => files.withHeldBackVersion.has(one))) {
    skipped.push(skippedOf(failedFile(entry.path, HELD_BACK)));
  }
  return { chosen, skipped, isFiltered: Boolean(words || condition) };
}

export async function waitFor(haveFilesArrived: () => boolean, task: Task): Promise<void> {
  const label = task.label.value;
  if (!haveFilesArrived()) task.label.value = "Waiting for the files to arrive";
  await until(haveFilesArrived, task.signal);
  task.label.value = label;
}

export function checkAll(
  { files }: FilesContext,
  entries: Entry[],
  task: Task,
): Promise<CheckReport[]> {
  return files.checks.checkAll(entries, task.signal, (fraction) => {
    task.fraction.value = fraction;
  });
}

/** Returns the name of the top folder that holds all `files`, or `otherwise` if there is none. */
export function commonStem(files: { path: string }[], otherwise: string): string {
  const [top = ""] = files[0]?.path.split("/") ?? [];
  return top && files.every(({ path }) => path.startsWith(`${top}/`)) ? safeName(top) : otherwise;
}

function skippedOf(entry: RecognisedFile): Skipped {
  const { kind, failure } = entry;
  if (failure && isUnreadable(entry)) return { entry, cause: "unreadable", reason: failure };
  if (kind) return { entry, cause: "filtered", reason: FILTERED };
  return { entry, cause: "other kind", reason: failure ?? OTHER_KIND };
}
