import { type Format, sniff } from "../lib/index.ts";

/** Bytes to sniff: the first count is enough for most files, and the second for nearly all. */
export const FIRST_SNIFF_LENGTH = 4 << 10;
export const MAX_SNIFF_LENGTH = 1 << 20;

/** Reads no more of a file than it takes to tell its format. */
export async function formatOf(
  readStart: (length: number) => Promise<Uint8Array | ArrayBuffer>,
): Promise<Format | undefined> {
  const start = await readStart(FIRST_SNIFF_LENGTH);
  const format = await sniff(start);
  // A table in source code can start like a face.
  const isSure = format !== undefined && format !== "plan9-text";
  return isSure || start.byteLength < FIRST_SNIFF_LENGTH
    ? format
    : sniff(await readStart(MAX_SNIFF_LENGTH));
}
