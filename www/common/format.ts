import { type Format, sniff } from "../lib/index.ts";

/** Most files are told by the first of these, and all but the oddest by the second. */
const SNIFF_LENGTHS = [4 << 10, 1 << 20];

/** Reads no more of a file than it takes to tell its format. */
export async function formatOf(
  readStart: (length: number) => Promise<Uint8Array | ArrayBuffer>,
): Promise<Format | undefined> {
  for (const length of SNIFF_LENGTHS) {
    const start = await readStart(length);
    const format = await sniff(start);
    if (format || start.byteLength < length) return format;
  }
  return undefined;
}
