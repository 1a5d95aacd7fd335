// `info --brief`: checks every file, and prints a line or a row of JSON for each.

import type { Limits } from "../../www/lib/index.ts";
import { escaped, safeJson } from "../../www/shared/escaping.ts";
import { type FileListRow, reportOf, rowOf, rowOfOtherKind } from "../../www/shared/file-list.ts";
import { hasOwnExtension } from "../../www/shared/names.ts";
import { isDamage } from "../../www/shared/problem.ts";
import { channelList, counted, dimensions, kindName } from "../../www/shared/wording.ts";
import { gather, NON_FILE } from "../inputs.ts";
import { explain } from "../problem.ts";
import { withProgress } from "../progress.ts";
import { complain, complainOf, print, say, warnOf } from "../terminal.ts";
import { type CheckedFile, checkFile } from "./checked-file.ts";
import { aligned } from "./columns.ts";

export interface BriefOptions {
  limits: Limits | undefined;
  isJson: boolean;
  /**
   * Whether the command also fails if a file has a warning, or if a skipped file has the extension
   * of one of our formats.
   */
  isStrict: boolean;
}

interface Verdict {
  /** `failed` means that some of the file's pixels could not be read. */
  grade: "sound" | "warning" | "failed";
  text: string;
}

/** Returns the number of files that were described. */
export async function printBriefly(operands: string[], options: BriefOptions): Promise<number> {
  const nonFiles: string[] = [];
  const inputs = gather(operands, {
    onFailure: complainOf,
    onNonFile: (name) => nonFiles.push(name),
  });
  const lines: string[][] = [];
  const rows: FileListRow[] = [];
  const skipped = nonFiles.map((name) => ({ name, reason: NON_FILE }));
  const counts = { sound: 0, warning: 0, failed: 0 };
  for (const input of withProgress(inputs)) {
    const file = await checkFile(input, options.limits);
    if (options.isJson) rows.push(rowOfFile(file));
    if (input.isFromFolder && file.condition === "unknown") {
      skipped.push({ name: input.name, reason: explain(file.problems.at(-1)) });
      continue;
    }
    const { grade, text } = verdictOf(file);
    counts[grade]++;
    lines.push([input.name, ...summaryCells(file), text].map(escaped));
  }
  rows.push(
    ...nonFiles.map(
      (path): FileListRow => ({ path, condition: "unchecked", problems: [NON_FILE] }),
    ),
  );
  await print(options.isJson ? `${safeJson(rows)}\n` : aligned(lines));

  const suspects = skipped.filter(({ name }) => hasOwnExtension(name));
  for (const { name, reason } of suspects)
    warnOf(name, `its extension suggests a supported format, but ${reason}`);
  if (skipped.length > 0) say(`Skipped ${counted(skipped.length, "other file")}.`);
  if (counts.failed > 0) complain(`${counted(counts.failed, "file")} could not be read in full`);
  const doubtful = counts.warning + suspects.length;
  if (options.isStrict && doubtful > 0)
    complain(`--strict fails ${counted(doubtful, "file")} with warnings`);
  return lines.length;
}

function rowOfFile(file: CheckedFile): FileListRow {
  const { input, bytes, findings } = file;
  if (file.condition === "unknown") {
    // An unrecognised file fails the command if it was named on the command line, so its row gives
    // the reason. One that was found in a folder is only skipped.
    const problems = input.isFromFolder ? [] : file.problems.map(explain);
    return rowOfOtherKind({ path: input.name, bytes }, problems);
  }
  const kind = findings && kindName(findings.file);
  return rowOf({ path: input.name, kind, bytes }, reportOf(file, findings), explain);
}

/** The format, the first frame's size and channels, and the number of frames. */
function summaryCells({ findings }: CheckedFile): string[] {
  const file = findings?.file;
  const first = file?.frames[0];
  const count = file?.font
    ? counted(file.font.ranges.length, "range")
    : findings?.frameCount && counted(findings.frameCount, "frame");
  const cells = [
    file && kindName(file),
    first?.width ? dimensions(first) : undefined,
    first && channelList(first.channels),
    count,
  ];
  return cells.map((cell) => cell || "-");
}

function verdictOf({ condition, problems, findings }: CheckedFile): Verdict {
  if (condition === "damaged") return failure("damaged", problems.find(isDamage));
  const passedLimit = problems.find(({ limit }) => limit);
  const unsupported = problems.find(({ kind }) => kind === "unsupported");
  // A frame in an unsupported colour space cannot be displayed, but all its pixels have been read,
  // so it is only a warning.
  const isReadInFull = unsupported && !passedLimit && findings?.hasUnreadFrame === false;
  if (condition === "unknown" || (condition === "unchecked" && !isReadInFull)) {
    return failure("failed", passedLimit ?? unsupported ?? problems.at(-1));
  }
  const [first, ...others] = problems;
  if (!first) return { grade: "sound", text: "" };
  // If `check` left some problems out of its list, the list ends with an entry that counts them.
  // That entry is not itself a problem, so subtract 1.
  const unlisted = findings?.unlistedWarnings ? findings.unlistedWarnings - 1 : 0;
  const otherCount = others.length + unlisted;
  const more = otherCount > 0 ? `, and ${otherCount} more` : "";
  return { grade: "warning", text: `warning: ${first.message}${more}` };
}

function failure(label: string, cause: unknown): Verdict {
  return { grade: "failed", text: `${label}: ${explain(cause)}` };
}
