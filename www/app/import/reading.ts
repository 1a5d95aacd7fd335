// What the readers of JPEG, GIF and WebP share.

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

/** The four letters that name a chunk of a WebP. */
export function tagAt(bytes: Uint8Array, offset: number): string {
  return String.fromCharCode(...bytes.subarray(offset, offset + 4));
}
