// `info --brief`: one aligned line for each file.

import type { CheckResult, Limits } from "../../www/lib/index.ts";
import type { Findings } from "../../www/lib/internal.ts";
import { check } from "../../www/lib/node.ts";
import { escaped } from "../../www/shared/escaping.ts";
import { isDamage } from "../../www/shared/problem.ts";
import { channelList, counted, dimensions } from "../../www/shared/wording.ts";
import { type Input, pass, withOpened } from "../inputs.ts";
import { explain } from "../problem.ts";
import { widthOf } from "../terminal.ts";
import { kindName } from "./report.ts";

/** A longer cell, other than a name, shifts only its own line. */
const WIDEST_COLUMN = 80;

export interface BriefLine {
  /** The name, the format, the first frame's size and channels, the frames, and what is wrong. */
  cells: string[];
  /** Whether the file is in none of the formats. */
  isUnknown: boolean;
  /** Whether any of the file's pixels could not be read. */
  hasFailed: boolean;
}

interface Verdict {
  text: string;
  hasFailed: boolean;
}

export async function briefLine(input: Input, limits: Limits | undefined): Promise<BriefLine> {
  let findings: Findings | undefined;
  const onFindings = (found: Findings) => {
    findings = found;
  };
  const line = ({ text, hasFailed }: Verdict, isUnknown = false) => ({
    cells: [input.name, ...summaryCells(findings), text].map(escaped),
    isUnknown,
    hasFailed,
  });
  try {
    const result = await withOpened(input, (opened) =>
      pass(opened, (source) => check(source, { limits, onFindings }))(),
    );
    return line(verdictOf(result, findings), result.condition === "unknown");
  } catch (error) {
    return line(failure("failed", error));
  }
}

function summaryCells(findings: Findings | undefined): string[] {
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

function verdictOf({ condition, problems }: CheckResult, findings?: Findings): Verdict {
  if (condition === "damaged") return failure("damaged", problems.find(isDamage));
  const passedLimit = problems.find(({ limit }) => limit);
  const unsupported = problems.find(({ kind }) => kind === "unsupported");
  // A frame in an unsupported colour space cannot be shown, but all its pixels have been read.
  const isReadInFull = unsupported && !passedLimit && findings?.hasUnreadFrame === false;
  if (condition === "unknown" || (condition === "unchecked" && !isReadInFull)) {
    return failure("failed", passedLimit ?? unsupported ?? problems.at(-1));
  }
  const [first, ...others] = findings?.file.warnings ?? [];
  const otherCount = others.length + (findings?.unlistedWarnings ?? 0);
  const more = otherCount > 0 ? `, and ${otherCount} more` : "";
  return { text: first ? `warning: ${first.message}${more}` : "", hasFailed: false };
}

function failure(label: string, cause: unknown): Verdict {
  return { text: `${label}: ${explain(cause)}`, hasFailed: true };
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
