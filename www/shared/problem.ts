import type { Warning } from "../lib/index.ts";

/** The last two are what Firefox's `FileReaderSync` throws for the first two. */
const UNREADABLE = [
  "NotFoundError",
  "NotReadableError",
  "NS_ERROR_FILE_NOT_FOUND",
  "NS_ERROR_FAILURE",
];

/** Anything thrown, as plain data that can cross to another thread. */
export function toProblem(thrown: unknown): Warning {
  const { name = "", message, offset } = Object(thrown) as Partial<Error & Warning>;
  if (UNREADABLE.includes(name)) {
    return { message: "the file cannot be read: it may have been changed or moved; open it again" };
  }
  return { message: message || String(thrown), offset };
}
