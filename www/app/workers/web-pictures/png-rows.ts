// A PNG's rows, inflated and checked here: at any fault in them, Firefox gives white and reports nothing.

import { Unzlib } from "fflate";
import { joined } from "../../../lib/bytes.ts";
import type { DecodeError } from "../../../lib/index.ts";
import { type Header, inflatedLength, passesOf } from "../../../shared/png/rows.ts";
import { fault } from "../../../shared/web-chunks.ts";
import type { Bytes } from "./container.ts";

/** A slice inflates to at most 1,032 times its length, all at once. */
const SLICE_LENGTH = 16 << 10;
const LAST_FILTER = 4;

/** One frame's zlib stream. */
export interface PixelStream {
  /** The offset of its first chunk. */
  start: number;
  header: Header;
  pieces: Bytes[];
}

/** `damage` is the file's own, which explains missing rows best. */
export function checkedRows({ start, header, pieces }: PixelStream, damage?: DecodeError): Bytes {
  const length = inflatedLength(header);
  const rows = inflated(pieces, length);
  if (rows.length < length) throw damage ?? fault("corrupt", "the PNG has too few rows", start);
  let at = 0;
  for (const { rows: count, rowLength } of passesOf(header)) {
    for (const end = at + count * rowLength; at < end; at += rowLength) {
      if ((rows[at] ?? 0) > LAST_FILTER) {
        throw fault("corrupt", "the PNG has a row with an unknown filter", start);
      }
    }
  }
  return rows;
}

/** Up to `length` bytes. Unlike `DecompressionStream`, this passes over whatever follows them. */
function inflated(pieces: Bytes[], length: number): Bytes {
  const parts: Uint8Array[] = [];
  let held = 0;
  const inflater = new Unzlib((part) => {
    parts.push(part);
    held += part.length;
  });
  try {
    for (const piece of pieces) {
      for (let at = 0; at < piece.length && held < length; at += SLICE_LENGTH) {
        inflater.push(piece.subarray(at, at + SLICE_LENGTH));
      }
    }
    if (held < length) inflater.push(new Uint8Array(), true);
  } catch {
    // The caller finds too few bytes.
  }
  return joined(parts).subarray(0, length);
}
