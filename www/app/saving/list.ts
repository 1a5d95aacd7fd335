// The gallery's list as a file.

import type { Entry } from "../../shared/entry.ts";
import { escaped, safeJson } from "../../shared/escaping.ts";
import type { FileSet } from "../files/file-set.ts";
import type { Report } from "../files/report.ts";
import { isWanted } from "../gallery/filter.ts";

export interface Row extends Partial<Omit<Report, "condition">> {
  path: string;
  bytes: number;
  kind?: string;
  condition: Report["condition"] | "other kind";
}

const COLUMNS = [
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
] as const;
/** Without it, Excel does not take the text for UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/** The files that are listed, once all have been checked. With no filter, those set aside follow. */
export async function listOf(
  fileSet: FileSet,
  signal: AbortSignal,
  onProgress: (share: number) => void,
): Promise<Row[]> {
  await fileSet.sort();
  const { inventory, named, conditionFilter, filter, setAside } = fileSet;
  const [entries, condition] = [named.value, conditionFilter.value];
  const others = condition || filter.value.trim() ? [] : setAside.value;
  await inventory.checkAll(entries, signal, onProgress);
  const rows: Row[] = [];
  for (const entry of entries) {
    const [{ path, kindName, file }, report] = [entry, await inventory.check(entry, signal)];
    if (!condition || isWanted(report, condition))
      rows.push({ path, kind: kindName, bytes: file.size, ...report });
  }
  signal.throwIfAborted();
  return [...rows, ...others.map(rowOfSetAside)];
}

function rowOfSetAside({ path, file, failure }: Entry): Row {
  const problems = failure ? [failure] : [];
  return { path, bytes: file.size, condition: failure ? "unchecked" : "other kind", problems };
}

export const WRITERS = {
  csv(rows: Row[]): string {
    const lines = [COLUMNS, ...rows.map((row) => COLUMNS.map((column) => cellOf(row[column])))];
    return BYTE_ORDER_MARK + lines.map((cells) => `${cells.join(",")}\r\n`).join("");
  },
  json: (rows: Row[]): string => `${safeJson(rows)}\n`,
};

/**
 * A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. One that
 * splits lines at semicolons ignores these quotes, so a cell may start after any of those too.
 */
function cellOf(value: Row[keyof Row]): string {
  if (value === undefined || typeof value === "number") return `${value ?? ""}`;
  const text = escaped([value].flat().join(" | ")).replace(/(?<=^|;)(?=[\s"]*[=+\-@])/g, "'");
  return `"${text.replaceAll('"', '""')}"`;
}
