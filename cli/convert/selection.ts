// Selects the files to convert, from the command line and the folders that it names.

import type { Format } from "../../www/lib/index.ts";
import { OTHER_KIND } from "../../www/shared/file-list.ts";
import { selectKnown } from "../detect.ts";
import { gather, type Input, NON_FILE } from "../inputs.ts";
import { explain } from "../problem.ts";
import { complainOf } from "../terminal.ts";
import type { Output } from "./output-format.ts";
import { earlierResultTest } from "./targets.ts";

export interface Selection {
  inputs: Input[];
  /** Maps the name of each file or folder that is not converted to the reason why. */
  omitted: Map<string, string>;
  /** How many omitted files or folders could not be read. */
  failedCount: number;
  /** How many omitted regular files were skipped on purpose. */
  skippedCount: number;
}

export async function selectInputs(
  operands: string[],
  out: string,
  output: Output,
): Promise<Selection> {
  const omitted = new Map<string, string>();
  let failedCount = 0;
  let skippedCount = 0;
  const onFailure = (name: string, error: unknown) => {
    failedCount++;
    omitted.set(name, explain(error));
    complainOf(name, error);
  };
  const mayBeResult = earlierResultTest(operands, out, output);
  const reasonToSkip = (format: Format | "png" | undefined, input: Input) => {
    if (!format) return OTHER_KIND.message;
    if (format === "plan9-font") return "it is a font, which has no picture of its own";
    if (format !== output.format) return undefined;
    if (format === "png") return "it is a PNG already";
    return mayBeResult(input) ? "it looks like the result of an earlier conversion" : undefined;
  };
  const isWanted = (format: Format | "png" | undefined, input: Input) => {
    const reason = reasonToSkip(format, input);
    if (!reason) return true;
    skippedCount++;
    omitted.set(input.name, reason);
    return false;
  };
  const found = gather(operands, { onFailure, onNonFile: (name) => omitted.set(name, NON_FILE) });
  const inputs = await selectKnown(found, isWanted, onFailure);
  return { inputs, omitted, failedCount, skippedCount };
}
