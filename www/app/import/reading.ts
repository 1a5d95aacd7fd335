// Helpers that the parsers of web images share.

import { DecodeError } from "../../lib/index.ts";
import { messageOf } from "../../lib/internal.ts";

/** The decoders' default for `limits.maxPixels`. */
export const MAX_PIXELS = 500_000_000;

export function decodeError(
  code: DecodeError["code"],
  reason: string,
  offset: number,
): DecodeError {
  const error = new DecodeError(code, messageOf({ reason, offset }), offset);
  return Object.assign(error, { reason });
}

export function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

/** Reads the four-letter type of a WebP or PNG chunk. */
export function tagAt(bytes: Uint8Array, offset: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + 4));
}
