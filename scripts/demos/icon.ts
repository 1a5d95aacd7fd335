// The installed app's icon: www/app/icon.svg, as pixels.

import type { Pixels } from "../../www/lib/index.ts";
import { paint, rgb } from "./drawing.ts";

export const ICON_SIDES = [192, 512];
const ROWS = ["...#", "....", ".#..", "###."];

export function icon(side: number): Pixels {
  const cell = (at: number) => Math.floor((at * ROWS.length) / side);
  return paint(side, side, (x, y) => rgb(ROWS[cell(y)]?.[cell(x)] === "#" ? 0xffd27a : 0x1d5f8a));
}
