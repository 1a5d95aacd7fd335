// JPEG's markers: ITU-T T.81, annex B.

import { type Bytes, type Container, stillFrame } from "./container.ts";
import { decodeError, viewOf } from "./reading.ts";

const MARKER = 0xff;
const END_OF_IMAGE = 0xd9;

/**
 * Returns the unchanged file as a single frame, and checks whether it is truncated. Firefox fills
 * the missing rows of a truncated JPEG with white, and reports no error.
 */
export function splitJpeg(file: Bytes): Container {
  const codes = [...markersOf(file)];
  const damage = codes.includes(END_OF_IMAGE)
    ? undefined
    : decodeError("truncated", "the JPEG ends too early", file.length);
  return { frames: [stillFrame(() => [file])], damage };
}

/**
 * Yields the marker codes up to the end of the image. Skips the contents of segments, since an
 * embedded thumbnail has its own end marker.
 */
function* markersOf(file: Bytes): Generator<number> {
  for (let at = file.indexOf(MARKER); at >= 0; at = file.indexOf(MARKER, at + 1)) {
    const code = file[at + 1] ?? 0;
    if (opensSegment(code)) yield code;
    if (code === END_OF_IMAGE) return;
    if (opensSegment(code) && at + 4 <= file.length) at += 1 + viewOf(file).getUint16(at + 2);
  }
}

/**
 * Whether this marker starts a segment. False for a stuffed zero, padding, the restart markers and
 * the start-of-image marker.
 */
function opensSegment(code: number): boolean {
  return code >= 0xc0 && code !== MARKER && !(code >= 0xd0 && code <= 0xd8);
}
