import { getSystemErrorMap } from "node:util";
import { DecodeError } from "../www/lib/index.ts";
import { withoutLimitAdvice } from "../www/shared/wording.ts";

/** Why something failed, in words that can follow a file's name. */
export function explain(thrown: unknown): string {
  const { errno = 0, message = `${thrown}` } = Object(thrown) as Partial<NodeJS.ErrnoException>;
  const [, meaning] = getSystemErrorMap().get(errno) ?? [];
  return meaning ?? withoutLimitAdvice(message, "; --no-limits lifts this limit");
}

/** Whether the `partial` option might get further. */
export function isDamage(thrown: unknown): boolean {
  return thrown instanceof DecodeError && ["truncated", "corrupt"].includes(thrown.code);
}
