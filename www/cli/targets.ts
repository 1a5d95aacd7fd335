// Which file each input is converted to.

import { existsSync } from "node:fs";
import { join, sep } from "node:path";
import { withoutFormat } from "../common/names.ts";
import { UsageError } from "./command.ts";
import { type Input, isFolder, PIPE } from "./inputs.ts";

const PNG = /\.png$/i;

/** Whether `out` is a folder to convert into, or else the one PNG. */
export function isFolderTarget(operands: string[], out: string): boolean {
  if (isFolder(out) || out.endsWith("/") || out.endsWith(sep)) return true;
  const isBatch = operands.length > 1 || operands.some(isFolder);
  const isOnePng = out === PIPE || PNG.test(out);
  if (isBatch && (isOnePng || existsSync(out))) {
    throw new UsageError(`several files need a folder to go to, and "${out}" is not one`);
  }
  // A mistyped folder is reported as missing, when its turn comes.
  const isMissing = operands.some((name) => name !== PIPE && !existsSync(name));
  if (!isBatch && !isOnePng && !isMissing) {
    throw new UsageError(`"${out}" must end in .png, or in / if it is a folder`);
  }
  return !isOnePng;
}

/** Files that differ only by their format's extension keep it, as in `a.bit.png` and `a.pic.png`. */
export function targetsIn(folder: string, inputs: Input[]): string[] {
  const stemOf = ({ place }: Input) =>
    join(...place.slice(0, -1), withoutFormat(place.at(-1) ?? ""));
  const counts = new Map<string, number>();
  // Some file systems do not tell capitals apart.
  const keyOf = (input: Input) => stemOf(input).toLowerCase();
  for (const input of inputs) counts.set(keyOf(input), (counts.get(keyOf(input)) ?? 0) + 1);
  return inputs.map((input) => {
    const stem = counts.get(keyOf(input)) === 1 ? stemOf(input) : join(...input.place);
    return join(folder, `${stem}.png`);
  });
}

/** Padded, so that the frames sort in order. */
export function numbered(target: string, frame: number, count: number): string {
  return target.replace(PNG, `-${`${frame}`.padStart(`${count - 1}`.length, "0")}$&`);
}
