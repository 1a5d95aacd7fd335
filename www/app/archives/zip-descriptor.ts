// Finds where a member ends when its sizes follow its data and there is no directory to ask.

import type { BlobWindow, Fields } from "./blob-window.ts";
import { type LocalEntry, SIGNATURES } from "./zip-header.ts";

const SEARCH_STEP = 1 << 16;
/** The longest descriptor, with a signature before or after it. */
const LOOK_AHEAD = 24;

/** What a member is known to be, and where the next one starts. */
export interface Measured {
  entry: LocalEntry;
  end: number;
}

/**
 * A descriptor is known by a packed size that is its own distance from the data's start, which
 * those of a zip stored within the data do not have. None if the file ends first.
 */
export async function findDescriptor(
  file: BlobWindow,
  entry: LocalEntry,
): Promise<Measured | undefined> {
  const length = entry.isZip64 ? 20 : 12;
  const sizeAt = (part: Fields, at: number) => (entry.isZip64 ? part.u64(at) : part.u32(at));
  for (let start = entry.dataAt; start < file.size; start += SEARCH_STEP) {
    const part = await file.read(start, SEARCH_STEP + LOOK_AHEAD);
    for (let at = 0; at < SEARCH_STEP && at + 4 + length <= part.length; at++) {
      const isSigned = part.u32(at) === SIGNATURES.descriptor;
      // The signature is optional. Without it, the next header has to vouch for the place.
      if (!isSigned && !isHeader(part.u32(at + length))) continue;
      const [crcAt, packedSize] = [isSigned ? at + 4 : at, start + at - entry.dataAt];
      if (sizeAt(part, crcAt + 4) !== packedSize) continue;
      const size = sizeAt(part, crcAt + (entry.isZip64 ? 12 : 8));
      const crc = part.u32(crcAt);
      return { entry: { ...entry, crc, packedSize, size }, end: start + crcAt + length };
    }
  }
  return undefined;
}

function isHeader(signature: number): boolean {
  return signature === SIGNATURES.local || signature === SIGNATURES.central;
}
