// One aligned line for each file.

import { escaped } from "../../www/shared/escaping.ts";
import { isDamage, toProblem } from "../../www/shared/problem.ts";
import { channelList, counted, dimensions } from "../../www/shared/wording.ts";
import { explain } from "../problem.ts";
import { widthOf } from "../terminal.ts";
import type { Findings } from "./examine.ts";
import { kindName } from "./report.ts";

/** A longer cell, other than a name, shifts only its own line. */
const WIDEST_COLUMN = 80;

/** The name, the format, the first frame's size and channels, the frames, and what is wrong. */
export function briefCells(name: string, findings: Findings): string[] {
  const { info } = findings;
  const first = info?.frames[0];
  const count = info?.font
    ? counted(info.font.ranges.length, "range")
    : info && counted(info.frames.length, "frame");
  const cells = [
    name,
    info && kindName(info),
    first?.width ? dimensions(first) : undefined,
    first && channelList(first.channels),
    count,
  ];
  return [...cells.map((cell) => cell || "-"), faultOf(findings)].map(escaped);
}

function faultOf({ info, error }: Findings): string {
  if (error) return `${isDamage(toProblem(error)) ? "damaged" : "failed"}: ${explain(error)}`;
  const [first, ...others] = info?.warnings ?? [];
  const more = others.length > 0 ? `, and ${others.length} more` : "";
  return first ? `warning: ${first.message}${more}` : "";
}

export function aligned(rows: string[][]): string {
  const widths: number[] = [];
  for (const cells of rows) {
    for (const [column, width] of cells.map(widthOf).entries()) {
      if (column > 0 && width > WIDEST_COLUMN) continue;
      widths[column] = Math.max(widths[column] ?? 0, width);
    }
  }
  const padded = (cell: string, column: number) =>
    cell + " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)));
  return rows.map((cells) => `${cells.map(padded).join("  ").trimEnd()}\n`).join("");
}
