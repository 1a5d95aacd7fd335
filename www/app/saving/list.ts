// Saves the gallery's list of files as CSV or JSON.

import { escaped, safeJson } from "../../shared/escaping.ts";
import { COLUMNS, type FileListRow, rowOf, rowOfOtherKind } from "../../shared/file-list.ts";
import { forUser } from "../../shared/problem.ts";
import { counted, grouped } from "../../shared/wording.ts";
import type { Task } from "../kit/status.ts";
import type { FilesContext } from "./context.ts";
import type { Saved } from "./deliver.ts";
import { checkAll, commonStem, type Skipped, selectFiles } from "./selection.ts";

export type ListFormat = keyof typeof WRITERS;

/** Excel needs a byte order mark to read a CSV file as UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/**
 * Writes the list of files. Files that the gallery's filter excludes are left out, but unreadable
 * files are always listed.
 */
export async function writeList(
  context: FilesContext,
  format: ListFormat,
  task: Task,
): Promise<Saved> {
  const { chosen, skipped, isFiltered } = await selectFiles(context, task);
  const reports = await checkAll(context, chosen, task);
  const listed = skipped.filter(({ cause }) => cause === "unreadable" || !isFiltered);
  const rows = [
    ...chosen.flatMap(({ path, kind, file }, index) => {
      const report = reports[index];
      return report ? [rowOf({ path, kind: kind.name, bytes: file.size }, report, forUser)] : [];
    }),
    ...listed.map(rowOfSkipped),
  ];
  const name = `${commonStem(rows, "files")}.${format}`;
  const leftOut = skipped.length - listed.length;
  const note = leftOut > 0 ? ` The filter leaves out ${grouped(leftOut)} more.` : "";
  const text = `Saved a list of ${counted(rows.length, "file")} as ${name}.${note}`;
  return { content: new Blob([WRITERS[format](rows)]), name, message: { text } };
}

function rowOfSkipped({ entry: { path, file, failure }, cause }: Skipped): FileListRow {
  const problems = failure ? [forUser(failure)] : [];
  if (cause !== "unreadable") return rowOfOtherKind({ path, bytes: file.size }, problems);
  // A file that could not be read has an empty placeholder, so its size is left unknown.
  return { path, bytes: file.size || undefined, condition: "unchecked", problems };
}

export const WRITERS = {
  csv(rows: FileListRow[]): string {
    const lines = [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => cellOf(row[column])))];
    return BYTE_ORDER_MARK + lines.map((cells) => `${cells.join(",")}\r\n`).join("");
  },
  json: (rows: FileListRow[]): string => `${safeJson(rows)}\n`,
};

/**
 * Formats a CSV cell. Text that starts like a formula gets an apostrophe before it, so that a
 * spreadsheet does not evaluate it. The same is done after each semicolon, since a spreadsheet that
 * splits lines at semicolons ignores the quotes, and starts a cell there.
 */
function cellOf(value: FileListRow[keyof FileListRow]): string {
  if (value === undefined || typeof value === "number") return `${value ?? ""}`;
  const text = escaped([value].flat().join(" | ")).replace(/(?<=^|;)(?=[\s"]*[=+\-@])/g, "'");
  return `"${text.replaceAll('"', '""')}"`;
}
