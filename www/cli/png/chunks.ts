// A PNG's framing, as far as it is sound.

import { DecodeError } from "../../lib/index.ts";
import { crc32, SIGNATURE } from "../../lib/png/chunk.ts";

/** A chunk's length and type before its data, and its checksum after. */
const [CHUNK_HEAD, CHUNK_TAIL] = [8, 4];
/** Damage to any other leaves the pixels as they are. */
const NEEDED = ["IHDR", "PLTE", "tRNS", "IDAT"];

export interface Chunk {
  type: string;
  data: Buffer;
  start: number;
}

export interface Framing {
  chunks: Chunk[];
  /** Why there are no more chunks. It matters only if rows are missing. */
  damage?: DecodeError;
}

export function framingOf(file: Buffer): Framing {
  const chunks: Chunk[] = [];
  let start = SIGNATURE.length;
  while (start + CHUNK_HEAD <= file.length) {
    const type = file.toString("latin1", start + 4, start + CHUNK_HEAD);
    if (type === "IEND") return { chunks };
    const end = start + CHUNK_HEAD + file.readUInt32BE(start);
    const chunk = { type, data: file.subarray(start + CHUNK_HEAD, end), start };
    if (end + CHUNK_TAIL > file.length) {
      if (type === "IDAT") chunks.push(chunk);
      break;
    }
    if (crc32(file.subarray(start + 4, end)) === file.readInt32BE(end)) chunks.push(chunk);
    else if (NEEDED.includes(type)) {
      return { chunks, damage: fault("corrupt", "a PNG chunk fails its checksum", start) };
    }
    start = end + CHUNK_TAIL;
  }
  return { chunks, damage: fault("truncated", "the PNG ends too early", file.length) };
}

export function fault(code: DecodeError["code"], cause: string, offset: number): DecodeError {
  return new DecodeError(code, `${cause} (at byte ${offset})`, offset);
}
