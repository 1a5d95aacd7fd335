// Detects an animated PNG, which "Save as" needs to know in advance. The library decodes the PNG.

import { bytesOf } from "../../shared/blob.ts";
import { tagAt, viewOf } from "./reading.ts";

const SIGNATURE_LENGTH = 8;
/** The bytes that a chunk's length, type and checksum take. */
const CHUNK_OVERHEAD = 12;
/**
 * If the animation chunk (acTL) comes after this many bytes, the PNG is treated as a still image,
 * and the conversion reports the other frames as lost.
 */
const MAX_SEARCHED_BYTES = 16 << 20;

/** Whether the PNG has frames besides its default image, judging by the chunks before IDAT. */
export async function isAnimatedPng(file: Blob): Promise<boolean> {
  const start = new Uint8Array(await bytesOf(file.slice(0, MAX_SEARCHED_BYTES)));
  let otherFrames = 0;
  for (let offset = SIGNATURE_LENGTH; ; ) {
    const chunk = start.subarray(offset, offset + CHUNK_OVERHEAD);
    const type = tagAt(chunk, 4);
    if (chunk.length < CHUNK_OVERHEAD || type === "IDAT") return otherFrames > 0;
    if (type === "acTL") otherFrames += viewOf(chunk).getUint32(8);
    // An fcTL before IDAT means that the default image is the animation's first frame.
    if (type === "fcTL") otherFrames--;
    offset += CHUNK_OVERHEAD + viewOf(chunk).getUint32(0);
  }
}
