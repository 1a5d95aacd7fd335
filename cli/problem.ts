import { getSystemErrorMap } from "node:util";
import { forUser, type Problem, toProblem } from "../www/shared/problem.ts";

/** Returns the reason for a failure, as text that can follow a file's name. */
export function explain(thrown: unknown): string {
  const [, meaning] = getSystemErrorMap().get(Object(thrown).errno ?? 0) ?? [];
  return meaning ?? forUser(toProblem(thrown), "; --no-limits lifts this limit");
}

/**
 * A failure as `--json` prints it. The code is `io` if the problem is not in the file's content.
 */
export interface ErrorRecord extends Pick<Problem, "offset" | "limit"> {
  code: string;
  message: string;
}

export function errorRecordOf(thrown: unknown): ErrorRecord {
  const { kind = "io", offset, limit } = toProblem(thrown);
  return { code: kind, message: explain(thrown), offset, limit };
}
