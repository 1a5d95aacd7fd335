// Deflate for a PNG in Node. `CompressionStream` is slow to set up there, has only four threads to
// share among all workers, and lets no strategy be chosen.

import { constants, deflateRawSync } from "node:zlib";
import { joined } from "./bytes.ts";
import { words } from "./png/chunk.ts";
import type { Deflater } from "./png/deflater.ts";

const { Z_DEFAULT_STRATEGY, Z_FILTERED, Z_FINISH, Z_RLE, Z_SYNC_FLUSH } = constants;
const ZLIB_HEADER = Uint8Array.of(0x78, 0x9c);
const WINDOW = 32 << 10;
const MOST_REPEATS_IN_GRAIN = 1 / 16;

/** The hashes that `isGrain` has met lately, as many as the window has places. */
const seen = new Int32Array(WINDOW);

/** Each band is deflated by itself, with the end of the one before it as its dictionary. */
export const deflateInNode: Deflater = async (bands, take, isFiltered) => {
  let [before, checksum]: [Uint8Array | undefined, number] = [undefined, 1];
  const deflate = (band: Uint8Array, finishFlush: number) => {
    const dictionary = before?.subarray(-WINDOW);
    const strategy = !isFiltered ? Z_DEFAULT_STRATEGY : isGrain(band) ? Z_RLE : Z_FILTERED;
    const blocks = deflateRawSync(band, { dictionary, finishFlush, strategy });
    const header = before ? [] : [ZLIB_HEADER];
    [before, checksum] = [band, adler32(band, checksum)];
    take(joined([...header, blocks, ...(finishFlush === Z_FINISH ? [words(checksum)] : [])]));
  };
  let waiting: Uint8Array | undefined;
  for await (const band of bands) {
    if (waiting) deflate(waiting, Z_SYNC_FLUSH);
    waiting = band;
  }
  deflate(waiting ?? new Uint8Array(), Z_FINISH);
};

/**
 * Whether eight bytes in a row seldom come again, as in a photograph. Searching for matches then takes
 * ten times as long as taking only runs, and those that it finds do harm.
 */
function isGrain(band: Uint8Array): boolean {
  const hashes = seen.fill(0);
  let hash = 0;
  let repeats = 0;
  for (let at = 0; at < band.length; at++) {
    // Each step shifts an eighth of it out.
    hash = ((hash << 4) + Math.imul(band[at] ?? 0, 0x2c1b3c6d)) | 0;
    const slot = Math.imul(hash, 0x9e3779b1) >>> 17;
    if (hashes[slot] === hash) repeats++;
    hashes[slot] = hash;
  }
  return repeats < MOST_REPEATS_IN_GRAIN * band.length;
}

function adler32(bytes: Uint8Array, before: number): number {
  /** So many bytes cannot take either sum past 31 bits. */
  const [MODULUS, RUN] = [65521, 2048];
  let low = before & 0xffff;
  let high = before >>> 16;
  for (let at = 0; at < bytes.length; ) {
    for (const end = Math.min(bytes.length, at + RUN); at < end; at++) {
      low += bytes[at] ?? 0;
      high += low;
    }
    low %= MODULUS;
    high %= MODULUS;
  }
  return (high << 16) | low;
}
