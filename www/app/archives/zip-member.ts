// Unpacks one member of a zip and checks it, which fflate's own readers do not.

import { Inflate } from "fflate";
import type { BlobWindow } from "./blob-window.ts";
import { crc32 } from "./crc32.ts";
import type { Unpacking } from "./unpacking.ts";
import type { ZipEntry } from "./zip-header.ts";

const [STORED, DEFLATED] = [0, 8];
const STORED_STEP = 1 << 20;
/** Deflate grows 1,032-fold at most, so a lying header is found out within 17 MB. */
const DEFLATED_STEP = 1 << 14;
/** Twice the longest block that gives nothing until it is whole. */
const MOST_IDLE_INPUT = 1 << 17;

type Bytes = Uint8Array<ArrayBuffer>;

/** The entry's data, from `dataAt` on, lies within the file. */
export async function unpackMember(
  file: BlobWindow,
  entry: ZipEntry,
  dataAt: number,
  unpacking: Unpacking,
): Promise<void> {
  const { kind, method, size, offset } = entry;
  if (kind === "link") return unpacking.add(entry);
  if (kind === "folder" && size === 0) return;
  if (entry.isEncrypted) return unpacking.leaveOut(entry, "is encrypted");
  if (method !== STORED && method !== DEFLATED) {
    return unpacking.leaveOut(entry, `is packed by method ${method}, which is not supported`);
  }
  unpacking.countBytes(size, offset);
  const packed = partsOf(
    file,
    dataAt,
    entry.packedSize,
    method === STORED ? STORED_STEP : DEFLATED_STEP,
  );
  const parts: Blob[] = [];
  let [length, crc] = [0, 0];
  for await (const part of method === STORED ? packed : inflated(packed)) {
    length += part.length;
    if (length > size) {
      unpacking.countBytes(length - size, offset);
      return unpacking.leaveOut(entry, "is longer than its header says");
    }
    crc = crc32(part, crc);
    parts.push(new Blob([part]));
  }
  if (length < size) unpacking.leaveOut(entry, "is damaged");
  else if (crc >>> 0 !== entry.crc) unpacking.leaveOut(entry, "fails its checksum");
  else unpacking.add(entry, parts.length === 1 ? parts[0] : new Blob(parts));
}

async function* partsOf(
  file: BlobWindow,
  start: number,
  length: number,
  step: number,
): AsyncGenerator<Bytes> {
  for (let at = 0; at < length; at += step) {
    yield (await file.read(start + at, Math.min(step, length - at))).bytes;
  }
}

/** Ends early at damage, which the length and the checksum then show. */
async function* inflated(packed: AsyncIterable<Bytes>): AsyncGenerator<Bytes> {
  const output: Bytes[] = [];
  const inflate = new Inflate((part) => {
    if (part.length > 0) output.push(part as Bytes);
  });
  let idleInput = 0;
  for await (const part of packed) {
    try {
      inflate.push(part);
    } catch {
      return;
    }
    idleInput = output.length > 0 ? 0 : idleInput + part.length;
    // At each push fflate copies all that has come after the stream's end, which takes quadratic time.
    if (idleInput > MOST_IDLE_INPUT) return;
    yield* output.splice(0);
  }
}
