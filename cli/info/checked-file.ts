// Checks one file for `info --brief`.

import type { CheckResult, Limits } from "../../www/lib/index.ts";
import type { Findings } from "../../www/lib/internal.ts";
import { check } from "../../www/lib/node.ts";
import { type Input, sourceOf, withOpened } from "../inputs.ts";
import { statsOfFile } from "../paths.ts";
import { explain } from "../problem.ts";
import { subfontsOf } from "../subfonts.ts";

export interface CheckedFile extends CheckResult {
  input: Input;
  /** The file's size. Undefined for a pipe. */
  bytes?: number;
  findings?: Findings;
}

export async function checkFile(input: Input, limits: Limits | undefined): Promise<CheckedFile> {
  let findings: Findings | undefined;
  const onFindings = (found: Findings) => {
    findings = found;
  };
  try {
    const result = await withOpened(input, (opened) =>
      check(sourceOf(opened), { limits, onFindings }),
    );
    const stats = input.path && statsOfFile(input.path);
    const bytes = stats && Number(stats.size);
    return await withSubfontsChecked({ ...result, input, bytes, findings });
  } catch (error) {
    const problems = [problemOf(explain(error))];
    return { input, findings, format: undefined, condition: "unchecked", problems };
  }
}

async function withSubfontsChecked(file: CheckedFile): Promise<CheckedFile> {
  const font = file.findings?.file.font;
  const warning = font && (await subfontsOf(file.input, font))?.warning;
  if (!warning) return file;
  const condition = file.condition === "sound" ? "warnings" : file.condition;
  return { ...file, condition, problems: [problemOf(warning), ...file.problems] };
}

function problemOf(reason: string): CheckResult["problems"][number] {
  return { kind: "ignored", message: reason, reason };
}
