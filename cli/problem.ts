import { getSystemErrorMap } from "node:util";
import { forUser, toProblem } from "../www/shared/problem.ts";

/** Why something failed, in words that can follow a file's name. */
export function explain(thrown: unknown): string {
  const [, meaning] = getSystemErrorMap().get(Object(thrown).errno ?? 0) ?? [];
  return meaning ?? forUser(toProblem(thrown), "; --no-limits lifts this limit");
}
