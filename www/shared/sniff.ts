import { type Format, sniff } from "../lib/index.ts";

/** The number of bytes that is enough to detect the format of most files. */
export const FIRST_SNIFF_LENGTH = 4 << 10;
/** The number of bytes for a second try, which is enough for nearly all files. */
export const MAX_SNIFF_LENGTH = 1 << 20;

/**
 * Detects a file's format from a short prefix, and reads a longer one only if that is inconclusive.
 */
export async function formatOf(
  readStart: (length: number) => Promise<Uint8Array | ArrayBuffer>,
): Promise<Format | undefined> {
  const start = await readStart(FIRST_SNIFF_LENGTH);
  const format = await sniff(start);
  // A table in source code can start like a Plan 9 face file, so confirm `plan9-text` with the
  // longer prefix.
  const isSure = format !== undefined && format !== "plan9-text";
  return isSure || start.byteLength < FIRST_SNIFF_LENGTH
    ? format
    : sniff(await readStart(MAX_SNIFF_LENGTH));
}
