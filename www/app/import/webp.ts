// WebP's container: https://developers.google.com/speed/webp/docs/riff_container

import type { Size } from "../../shared/geometry.ts";
import { type Bytes, type Container, type Frame, stillFrame } from "./container.ts";
import { decodeError, tagAt, viewOf } from "./reading.ts";

const RIFF_HEAD = 12;
/** A chunk's type and length. */
const CHUNK_HEAD = 8;
/** The minimum data length of each chunk type whose fields are read. */
const MIN_CHUNK_LENGTHS = { VP8X: 10, ANIM: 6, ANMF: 16 };
const HAS_ALPHA = 0x10;
const IS_ANIMATED = 0x02;
const IS_DISPOSED = 0x01;
const DOES_NOT_BLEND = 0x02;
/** The chunks that hold pixels and timing. */
const KEPT_CHUNKS = ["VP8 ", "VP8L", "VP8X", "ALPH", "ANIM", "ANMF"];

interface Chunk {
  type: string;
  data: Bytes;
}

/**
 * Splits a WebP into still images. They have no colour profile or orientation, so that no browser
 * applies either.
 */
export function splitWebp(file: Bytes): Container {
  const length = CHUNK_HEAD + viewOf(file).getUint32(4, true);
  const { chunks, end } = chunksOf(file.subarray(0, length), RIFF_HEAD);
  const find = (wanted: keyof typeof MIN_CHUNK_LENGTHS) =>
    chunks.find(({ type, data }) => type === wanted && data.length >= MIN_CHUNK_LENGTHS[wanted])
      ?.data;
  const extension = find("VP8X");
  const animation = find("ANIM");
  const page = extension && sizeAt(extension, 4);
  const damage =
    length > file.length
      ? decodeError("truncated", "the WebP ends too early", file.length)
      : decodeError("corrupt", "the WebP has a damaged chunk, or lacks one", end);

  const hasMetadata =
    length < file.length || chunks.some(({ type }) => !KEPT_CHUNKS.includes(type));

  if (!extension || !(viewOf(extension).getUint8(0) & IS_ANIMATED)) {
    const still = stillOf(chunks, page);
    return still ? { frames: [stillFrame(() => still)], hasMetadata } : { frames: [], damage };
  }
  const declared = chunks.filter(({ type }) => type === "ANMF");
  const frames: Frame[] = [];
  for (const { data } of declared) {
    const frame = frameOf(data);
    // Stop at a damaged frame, since the later frames would be composed on the wrong background.
    if (!frame) break;
    frames.push(frame);
  }
  const isWhole = end >= length && frames.length === declared.length && frames.length > 0;
  const iterations = animation && viewOf(animation).getUint16(4, true);
  return { frames, page, iterations, hasMetadata, damage: isWhole ? undefined : damage };
}

/** Returns the complete chunks from `start` on, and the offset where they end. */
function chunksOf(bytes: Bytes, start: number): { chunks: Chunk[]; end: number } {
  const chunks: Chunk[] = [];
  let end = start;
  while (end + CHUNK_HEAD <= bytes.length) {
    const length = viewOf(bytes).getUint32(end + 4, true);
    const data = bytes.subarray(end + CHUNK_HEAD, end + CHUNK_HEAD + length);
    if (data.length < length) break;
    chunks.push({ type: tagAt(bytes, end), data });
    end += CHUNK_HEAD + length + (length % 2);
  }
  return { chunks, end };
}

function frameOf(data: Bytes): Frame | undefined {
  if (data.length < MIN_CHUNK_LENGTHS.ANMF) return undefined;
  const still = stillOf(chunksOf(data, MIN_CHUNK_LENGTHS.ANMF).chunks, sizeAt(data, 6));
  if (!still) return undefined;
  const flags = viewOf(data).getUint8(15);
  return {
    still: () => still,
    x: 2 * uint24At(data, 0),
    y: 2 * uint24At(data, 3),
    milliseconds: uint24At(data, 12),
    blends: !(flags & DOES_NOT_BLEND),
    dispose: flags & IS_DISPOSED ? "clear" : "keep",
  };
}

/** Builds a still WebP from the pixel data in `chunks`. Returns undefined if there is none. */
function stillOf(chunks: Chunk[], size: Size | undefined): Bytes[] | undefined {
  const pixels = chunks.find(({ type }) => type === "VP8 " || type === "VP8L");
  if (!pixels) return undefined;
  // A lossy image has its alpha in a separate chunk, which only the extended format (VP8X) allows.
  const alpha = pixels.type === "VP8 " && chunks.find(({ type }) => type === "ALPH");
  const kept = alpha && size ? [extensionWithAlpha(size), alpha, pixels] : [pixels];
  const content = [
    new TextEncoder().encode("WEBP"),
    ...kept.flatMap(({ type, data }) => riffChunk(type, [data])),
  ];
  return riffChunk("RIFF", content);
}

function extensionWithAlpha({ width, height }: Size): Chunk {
  const sides = [width - 1, height - 1].flatMap((side) => [side, side >> 8, side >> 16]);
  return { type: "VP8X", data: Uint8Array.of(HAS_ALPHA, 0, 0, 0, ...sides) };
}

function riffChunk(type: string, pieces: Bytes[]): Bytes[] {
  const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  const head = new TextEncoder().encode(type.padEnd(CHUNK_HEAD));
  viewOf(head).setUint32(4, length, true);
  return [head, ...pieces, new Uint8Array(length % 2)];
}

function sizeAt(data: Bytes, offset: number): Size {
  return { width: 1 + uint24At(data, offset), height: 1 + uint24At(data, offset + 3) };
}

function uint24At(data: Bytes, offset: number): number {
  return viewOf(data).getUint16(offset, true) + (viewOf(data).getUint8(offset + 2) << 16);
}
