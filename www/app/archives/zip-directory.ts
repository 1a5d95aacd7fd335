// The list of members at a zip's end.

import type { BlobWindow, Fields } from "./blob-window.ts";
import { readCentralHeader, SIGNATURES, type ZipEntry } from "./zip-header.ts";

const [END_LENGTH, END64_LENGTH, LOCATOR_LENGTH] = [22, 56, 20];
const MOST_COMMENT_LENGTH = 0xffff;
const MOST_TAIL_LENGTH = END64_LENGTH + LOCATOR_LENGTH + END_LENGTH + MOST_COMMENT_LENGTH;

export interface Directory {
  /** In the order of their data. */
  entries: ZipEntry[];
  start: number;
  /** Where the zip ends, with its comment. */
  zipEnd: number;
}

interface Extent {
  start: number;
  end: number;
  count: number;
}

/** None if it is missing or damaged. Stops once it has one entry more than `mostEntries`. */
export async function readDirectory(
  file: BlobWindow,
  mostEntries: number,
): Promise<Directory | undefined> {
  const tailAt = Math.max(0, file.size - MOST_TAIL_LENGTH);
  const tail = await file.read(tailAt, file.size - tailAt);
  for (let at = tail.length - END_LENGTH; at >= 0; at--) {
    if (!tail.has(SIGNATURES.end, END_LENGTH, at)) continue;
    const extent = extentOf(tail, tailAt, at);
    if (!extent) continue;
    const entries = await readEntries(file, extent, mostEntries);
    const zipEnd = tailAt + at + END_LENGTH + tail.u16(at + 20);
    return entries && { entries, start: extent.start, zipEnd };
  }
  return undefined;
}

/**
 * None unless the directory reaches just up to its end record. That rules out the record of a zip
 * that is stored within this one, since its offsets count from its own start.
 */
function extentOf(tail: Fields, tailAt: number, at: number): Extent | undefined {
  const [start, end] = [tail.u32(at + 16), tailAt + at];
  if (start + tail.u32(at + 12) === end) return { start, end, count: tail.u16(at + 10) };
  const locatorAt = at - LOCATOR_LENGTH;
  if (!tail.has(SIGNATURES.locator64, LOCATOR_LENGTH, locatorAt)) return undefined;
  const end64 = tail.u64(locatorAt + 8);
  const recordAt = end64 - tailAt;
  if (!tail.has(SIGNATURES.end64, END64_LENGTH, recordAt)) return undefined;
  const extent = { start: tail.u64(recordAt + 48), end: end64, count: tail.u64(recordAt + 32) };
  return extent.start + tail.u64(recordAt + 40) === end64 ? extent : undefined;
}

async function readEntries(
  file: BlobWindow,
  { start, end, count }: Extent,
  mostEntries: number,
): Promise<ZipEntry[] | undefined> {
  const entries: ZipEntry[] = [];
  let at = start;
  while (at < end && entries.length <= mostEntries) {
    const header = await readCentralHeader(file, at);
    if (!header) return undefined;
    entries.push(header.entry);
    at = header.end;
  }
  // Writers that lack zip64 let the count wrap round.
  const isWhole = at === end && (entries.length - count) % 0x10000 === 0;
  if (!isWhole && entries.length <= mostEntries) return undefined;
  return entries.sort((one, other) => one.offset - other.offset);
}
