import { widthOf } from "../terminal.ts";

/**
 * A cell that is wider than this does not widen its column, and only pushes the rest of its own
 * line to the right. The first column, which holds the file names, has no maximum.
 */
const MAX_COLUMN_WIDTH = 80;

/** Formats rows of cells as lines with aligned columns. */
export function aligned(rows: string[][]): string {
  const widths: number[] = [];
  for (const cells of rows) {
    for (const [column, width] of cells.map(widthOf).entries()) {
      if (column > 0 && width > MAX_COLUMN_WIDTH) continue;
      widths[column] = Math.max(widths[column] ?? 0, width);
    }
  }
  const padded = (cell: string, column: number) =>
    cell + " ".repeat(Math.max(0, (widths[column] ?? 0) - widthOf(cell)));
  return rows.map((cells) => `${cells.map(padded).join("  ").trimEnd()}\n`).join("");
}
