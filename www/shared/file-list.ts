// The rows of a list of files, which the viewer saves and `info --brief --json` prints.

import type { CheckResult, Condition } from "../lib/index.ts";
import type { Findings } from "../lib/internal.ts";
import { hasOwnExtension } from "./names.ts";
import { isDamage, type Problem } from "./problem.ts";
import { channelList } from "./wording.ts";

/**
 * The result of checking a file. The size, channels and compression are those of the first frame.
 */
export interface CheckReport {
  condition: Condition;
  /** The problems that were found, with damage first. */
  problems: Problem[];
  /** Whether the file itself could not be read, as when it has changed on the disk. */
  isUnreadable?: boolean;
  frames?: number;
  width?: number;
  height?: number;
  channels?: string;
  compression?: string;
}

export interface ListedFile {
  path: string;
  /** The display name of the file's format. */
  kind?: string;
  bytes?: number;
}

export interface FileListRow
  extends ListedFile,
    Omit<CheckReport, "condition" | "problems" | "isUnreadable"> {
  condition: Condition | "other kind";
  problems: string[];
}

type ProblemFormatter = (problem: Problem) => string;

export const COLUMNS = [
  "path",
  "kind",
  "bytes",
  "width",
  "height",
  "frames",
  "channels",
  "compression",
  "condition",
  "problems",
] as const satisfies (keyof FileListRow)[];

export const OTHER_KIND: Problem = {
  message: "it is not a Plan 9 image, a picfile or a MIFF file",
};
const MISLEADING_NAME =
  "its extension suggests a supported format, but its content is not recognised";
const MAX_PROBLEMS = 20;

export function reportOf(
  { condition, problems }: CheckResult,
  findings: Findings | undefined,
): CheckReport {
  const first = findings?.file.frames[0];
  return {
    condition,
    problems: [...problems.filter(isDamage), ...problems.filter((problem) => !isDamage(problem))],
    frames: findings?.frameCount,
    width: first?.width,
    height: first?.height,
    channels: first && channelList(first.channels),
    compression: first && (first.compression ?? "none"),
  };
}

/**
 * Returns a checked file's row, with at most `MAX_PROBLEMS` distinct problems and a count of the
 * rest.
 */
export function rowOf(
  file: ListedFile,
  { problems, isUnreadable, ...report }: CheckReport,
  formatProblem: ProblemFormatter,
): FileListRow {
  const distinct = [...new Set(problems.map((problem) => formatProblem(problem)))];
  const more = distinct.splice(MAX_PROBLEMS).length;
  if (more > 0) distinct.push(`and at least ${more} more`);
  return { ...file, ...report, problems: distinct };
}

/**
 * Returns the row for a file that is in none of our formats. `problems` lists anything else that is
 * known to be wrong with it.
 */
export function rowOfOtherKind(file: ListedFile, problems: string[]): FileListRow {
  const suspicion = hasOwnExtension(file.path) ? [MISLEADING_NAME] : [];
  return { ...file, condition: "other kind", problems: [...suspicion, ...problems] };
}
