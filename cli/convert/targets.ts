// Chooses the output path of each input.

import { existsSync, statSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { EXTENSIONS, PNG_EXTENSION, withoutFormat } from "../../www/shared/names.ts";
import { UsageError } from "../command.ts";
import { type Input, isFolder, STDIO_OPERAND } from "../inputs.ts";
import { withParentsResolved } from "../paths.ts";
import { formatOfName, type Output } from "./output-format.ts";

/** Where one input's result goes. A `pipe` is a named pipe or a device, and is written directly. */
export interface Target {
  kind: "file" | "pipe" | "stdout";
  path: string;
}

/** Returns the target for `out`, which must name a single output and not a folder. */
export function namedTarget(out: string): Target {
  if (out === STDIO_OPERAND) return { kind: "stdout", path: out };
  const stats = existsSync(out) ? statSync(out) : undefined;
  return { kind: stats?.isFIFO() || stats?.isCharacterDevice() ? "pipe" : "file", path: out };
}

/** Whether `out` is a folder to convert into, and not the single output file. */
export function isFolderTarget(operands: string[], out: string, hasFormat: boolean): boolean {
  if (isFolder(out) || out.endsWith("/") || out.endsWith(sep)) return true;
  const format = formatOfName(out);
  if (operands.length > 1 || operands.some(isFolder)) {
    if (out === STDIO_OPERAND || format === "png" || existsSync(out)) {
      throw new UsageError(`several files need a folder to go to, and "${out}" is not one`);
    }
    return true;
  }
  if (out === STDIO_OPERAND || format || hasFormat) return false;
  // If an input does not exist, skip the usage error below. The missing input is reported later,
  // when it is read.
  if (operands.some((name) => name !== STDIO_OPERAND && !existsSync(name))) return true;
  const extensions = Object.values(EXTENSIONS).join(", ");
  throw new UsageError(`"${out}" must end in ${extensions} or / for a folder, or needs --format`);
}

/**
 * Returns a function that tests whether an input is probably the output of an earlier run. All
 * three of these must hold:
 *
 * - The output folder `out` is an input folder, or lies inside one.
 * - The input lies inside `out`.
 * - The input has the output format's extension.
 */
export function earlierResultTest(
  operands: string[],
  out: string,
  { extension }: Output,
): (input: Input) => boolean {
  const asFolder = (path: string) => join(resolve(withParentsResolved(path)), sep);
  const holds = (folder: string, path: string) => asFolder(path).startsWith(asFolder(folder));
  const isAmongInputs = operands.some((folder) => holds(folder, out));
  return ({ name }) => isAmongInputs && holds(out, name) && name.endsWith(extension);
}

/**
 * Returns each input's target in `folder`. The new extension normally replaces the old one. It is
 * appended instead, as in `a.bit.png`, if two targets would otherwise have the same name, or if
 * `append` is set.
 */
export function targetsIn(
  folder: string,
  inputs: Input[],
  { format, extension }: Output,
  append: boolean,
): Target[] {
  // When converting to PNG, an input that is misnamed `x.png` keeps that extension in its stem.
  // Otherwise its target could be the input itself.
  const bare = (name: string) =>
    withoutFormat(format === "png" ? name : name.replace(PNG_EXTENSION, ""));
  const stemOf = ({ pathParts }: Input) =>
    join(...pathParts.slice(0, -1), bare(pathParts.at(-1) ?? ""));
  const counts = new Map<string, number>();
  // Compare in lower case, since some file systems are case-insensitive.
  const keyOf = (input: Input) => stemOf(input).toLowerCase();
  for (const input of inputs) counts.set(keyOf(input), (counts.get(keyOf(input)) ?? 0) + 1);
  return inputs.map((input) => {
    const stem =
      !append && counts.get(keyOf(input)) === 1 ? stemOf(input) : join(...input.pathParts);
    return { kind: "file", path: join(folder, stem + extension) };
  });
}

/** Adds a frame number to a path, padded with zeros so that the frames sort in order. */
export function numbered(target: string, frame: number, count: number): string {
  return withSuffix(target, `-${`${frame}`.padStart(`${count - 1}`.length, "0")}`);
}

/** Inserts `suffix` before the format's extension, or at the end if there is none. */
function withSuffix(target: string, suffix: string): string {
  const stem = formatOfName(target) ? target.slice(0, target.lastIndexOf(".")) : target;
  return stem + suffix + target.slice(stem.length);
}
