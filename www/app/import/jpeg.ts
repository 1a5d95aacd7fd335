// JPEG's markers: ITU-T T.81, annex B.

import { type Bytes, type Container, stillFrame } from "./container.ts";
import { decodeError, viewOf } from "./reading.ts";

const MARKER = 0xff;
const END_OF_IMAGE = 0xd9;

/** The file as it is. Firefox fills the rows of one that is cut short with white, and reports nothing. */
export function splitJpeg(file: Bytes): Container {
  const codes = [...markersOf(file)];
  const damage = codes.includes(END_OF_IMAGE)
    ? undefined
    : decodeError("truncated", "the JPEG ends too early", file.length);
  return { frames: [stillFrame(() => [file])], damage };
}

/** Up to the end of the image. Segments are skipped, since a thumbnail in one has an end of its own. */
function* markersOf(file: Bytes): Generator<number> {
  for (let at = file.indexOf(MARKER); at >= 0; at = file.indexOf(MARKER, at + 1)) {
    const code = file[at + 1] ?? 0;
    if (opensSegment(code)) yield code;
    if (code === END_OF_IMAGE) return;
    if (opensSegment(code) && at + 4 <= file.length) at += 1 + viewOf(file).getUint16(at + 2);
  }
}

/** The others are a stuffed zero, padding, the restart markers and the start of the image. */
function opensSegment(code: number): boolean {
  return code >= 0xc0 && code !== MARKER && !(code >= 0xd0 && code <= 0xd8);
}
