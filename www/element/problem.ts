import type { Warning } from "../lib/index.ts";

/** Anything thrown, as plain data that can cross to another thread. */
export function toProblem(thrown: unknown): Warning {
  const { name, message, offset } = Object(thrown) as Partial<Error & Warning>;
  if (name === "NotFoundError" || name === "NotReadableError") {
    return { message: "the file cannot be read: it may have been changed or moved; open it again" };
  }
  return { message: message || String(thrown), offset };
}
