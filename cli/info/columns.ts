import { widthOf } from "../terminal.ts";

/** A wider cell does not widen its column, and shifts only its own line. File names are exempt. */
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
