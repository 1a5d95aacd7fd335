import type { DecodeError, Limits, Picture, Warning } from "../lib/index.ts";
import { messageOf } from "../lib/internal.ts";

/** A warning or an error, as plain data that can cross to another thread. */
export interface Problem extends Omit<Warning, "kind"> {
  /** Undefined if the problem is not in the file's content, as with a failed read. */
  kind?: Warning["kind"] | DecodeError["code"];
  limit?: keyof Limits;
}

/**
 * The names of the errors that mean a file is unreadable: it has been removed or changed, or the
 * browser could not store its copy. Firefox's `FileReaderSync` throws the `NS_` ones.
 */
const UNREADABLE = [
  "NotFoundError",
  "NotReadableError",
  "NS_ERROR_FILE_NOT_FOUND",
  "NS_ERROR_FAILURE",
];

export function toProblem(thrown: unknown): Problem {
  const { name, message, code, reason, offset, limit } = Object(thrown) as DecodeError;
  if (UNREADABLE.includes(name)) {
    const causes = "it may have been changed or moved, or the browser has no room for it";
    return { message: `the file cannot be read: ${causes}; open it again` };
  }
  if (name === "DecodeError") return { kind: code, message, reason, offset, limit };
  // An error from a worker is already a `Problem`, and has no `name`.
  return message && !name ? (thrown as Problem) : { message: message || String(thrown) };
}

/**
 * Whether the problem is damage (a truncated or corrupt file), which the `partial` option can read
 * past.
 */
export function isDamage({ kind }: Problem): boolean {
  return kind === "truncated" || kind === "corrupt";
}

/**
 * Returns the warning that explains why some of a frame's pixels are missing. It skips the
 * picture's other warnings, which are harmless or are about damaged neighbouring frames.
 */
export function missingPixelsWarning(
  { info, warnings }: Pick<Picture, "info" | "warnings">,
  frame: number,
): Warning | undefined {
  const isLoss = (warning: Warning) =>
    warning.frame === frame && (isDamage(warning) || warning.kind === "unsupported");
  return info.isIncomplete ? warnings.find(isLoss) : undefined;
}

/**
 * Formats a problem for a user. This is the only place where that is done. For an exceeded limit,
 * `advice` replaces the package's own advice, which is meant for programmers.
 */
export function forUser(
  { message, reason = message, offset, limit }: Problem,
  advice = ", which exceeds the viewer's limits",
): string {
  return messageOf({ reason: limit ? reason + advice : reason, offset });
}
