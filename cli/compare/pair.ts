// Compares one pair of files, and optionally writes a picture of their difference.

import type { CompareOptions, Comparison, DiffPicture } from "../../www/lib/index.ts";
import { compare, toPng } from "../../www/lib/node.ts";
import type { FileWriter } from "../file-writer.ts";
import { type Input, sourceOf, withOpened } from "../inputs.ts";
import { errorRecordOf } from "../problem.ts";
import { complainOf, say, warnOf } from "../terminal.ts";
import { type Allowance, type PairOutcome, verdictOf } from "./outcome.ts";

export interface PairSettings {
  options: CompareOptions;
  allowance: Allowance;
  writer: FileWriter;
}

/** Where a difference picture goes. */
export interface DiffTarget {
  path: string;
  /** Whether the picture is written even if the verdict is "same". */
  isAlwaysWritten: boolean;
}

export async function comparePair(
  a: Input,
  b: Input,
  settings: PairSettings,
  diffTarget?: DiffTarget,
): Promise<PairOutcome> {
  const names = { a: a.name, b: b.name };
  /** The file to blame for an error, unless the error's `side` says which file failed. */
  let suspect = a.name;
  try {
    if (diffTarget) settings.writer.check(diffTarget.path);
    const { diff, ...comparison } = await withOpened(a, (one) => {
      suspect = b.name;
      return withOpened(b, (other) => {
        suspect = `${a.name} and ${b.name}`;
        return compare(sourceOf(one), sourceOf(other), {
          ...settings.options,
          diff: Boolean(diffTarget),
        });
      });
    });
    printNotes(comparison, names);
    const verdict = verdictOf(comparison, settings.allowance);
    const isWritten = diff && diffTarget && (diffTarget.isAlwaysWritten || verdict !== "same");
    const written = isWritten ? await writeDiff(diff, diffTarget.path, settings.writer) : undefined;
    return { ...names, verdict, ...comparison, diff: written };
  } catch (error) {
    const { side } = Object(error) as { side?: "a" | "b" };
    const file = side ? names[side] : suspect;
    complainOf(file, error);
    return { ...names, verdict: "trouble", error: { file, ...errorRecordOf(error) } };
  }
}

function printNotes({ notes }: Comparison, names: { a: string; b: string }): void {
  for (const { kind, message, side } of notes) {
    const advice = kind === "color" ? "; --srgb compares how they look" : "";
    if (side) warnOf(names[side], message);
    else say(`pixelrelic: ${names.a} and ${names.b}: note: ${message}${advice}`);
  }
}

async function writeDiff(
  diff: DiffPicture,
  file: string,
  writer: FileWriter,
): Promise<PairOutcome["diff"]> {
  writer.write(file, [await toPng(diff)]);
  return { file, frame: diff.frame, gain: diff.gain };
}
