// A PNG's framing, as far as it is sound.

import type { DecodeError } from "../../lib/index.ts";
import { crc32, SIGNATURE } from "../../lib/png/chunk.ts";
import { fault, tagAt, viewOf } from "../web-chunks.ts";

/** A chunk's length and type before its data, and its checksum after. */
const [CHUNK_HEAD, CHUNK_TAIL] = [8, 4];
/** The chunks that the pixels depend on. Damage to any other is harmless. */
const NEEDED = ["IHDR", "PLTE", "tRNS", "IDAT"];

export interface Chunk {
  type: string;
  data: Uint8Array<ArrayBuffer>;
  start: number;
}

export interface Framing {
  chunks: Chunk[];
  /** Why there are no more chunks. It matters only if rows are missing. */
  damage?: DecodeError;
}

export function framingOf(file: Uint8Array<ArrayBuffer>): Framing {
  const view = viewOf(file);
  const chunks: Chunk[] = [];
  let start = SIGNATURE.length;
  while (start + CHUNK_HEAD <= file.length) {
    const type = tagAt(file, start + 4);
    if (type === "IEND") return { chunks };
    const end = start + CHUNK_HEAD + view.getUint32(start);
    const chunk = { type, data: file.subarray(start + CHUNK_HEAD, end), start };
    if (end + CHUNK_TAIL > file.length) {
      if (type === "IDAT") chunks.push(chunk);
      break;
    }
    if (crc32(file.subarray(start + 4, end)) === view.getInt32(end)) chunks.push(chunk);
    else if (NEEDED.includes(type)) {
      return { chunks, damage: fault("corrupt", "a PNG chunk fails its checksum", start) };
    }
    start = end + CHUNK_TAIL;
  }
  return { chunks, damage: fault("truncated", "the PNG ends too early", file.length) };
}
