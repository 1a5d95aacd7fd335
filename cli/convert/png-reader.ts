// PNG as an input. pngjs gets a checked and completed copy: it does not say where a file is damaged,
// allocates whatever a header declares, and fills missing rows with whatever its memory held.

import { constants, deflateSync, inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import type { Encodable, Options, Resolution } from "../../www/lib/index.ts";
import { SIGNATURE, words } from "../../www/lib/png/chunk.ts";
import { type Chunk, framingOf } from "../../www/shared/png/chunks.ts";
import {
  checkedHeader,
  clearLostRows,
  type Header,
  inflatedLength,
  passesOf,
} from "../../www/shared/png/rows.ts";
import { fault, MOST_PIXELS, viewOf } from "../../www/shared/web-chunks.ts";

const [GRAY, RGB] = [0, 2];

/** Of the options, `limits.maxPixels` and `partial` apply. */
export function readPng(file: Uint8Array<ArrayBuffer>, { limits, partial }: Options): Encodable {
  const framing = framingOf(file);
  const { chunks, damage } = framing;
  const header = checkedHeader(framing, limits?.maxPixels ?? MOST_PIXELS);
  const length = inflatedLength(header);
  const pieces = chunks.filter(({ type }) => type === "IDAT");
  const offset = pieces[0]?.start ?? SIGNATURE.length;

  const rows = inflated(pieces, length, offset);
  const needed = partial ? (passesOf(header)[0]?.rowLength ?? 0) : length;
  if (rows.length < needed) throw damage ?? fault("corrupt", "the PNG has too few rows", offset);
  const data = pixelsOf(chunks, Buffer.concat([rows], length), offset);
  restoreKeyColor(data, header, chunks);
  clearLostRows(data, header, rows.length);
  const { width, height } = header;
  return { width, height, data, info: { resolution: resolutionOf(chunks) } };
}

/** Of a stream that is cut short, as much as there is. */
function inflated(pieces: Chunk[], maxOutputLength: number, offset: number): Buffer {
  try {
    const stream = Buffer.concat(pieces.map(({ data }) => data));
    return inflateSync(stream, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    throw fault("corrupt", "the PNG's pixel data is damaged", offset);
  }
}

function pixelsOf(chunks: Chunk[], rows: Buffer, offset: number): Uint8ClampedArray<ArrayBuffer> {
  // pngjs is told to ignore checksums, so none is worked out.
  const unsummed = (type: string, data: Uint8Array) => [
    words(data.length),
    Buffer.from(type),
    data,
    words(0),
  ];
  const copy = Buffer.concat([
    Uint8Array.from(SIGNATURE),
    ...["IHDR", "PLTE", "tRNS"].flatMap((type) => {
      const data = dataOf(chunks, type);
      return data ? unsummed(type, data) : [];
    }),
    ...unsummed("IDAT", deflateSync(rows, { level: 0 })),
    ...unsummed("IEND", new Uint8Array()),
  ]);
  try {
    const { data } = PNG.sync.read(copy, { checkCRC: false });
    return new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length);
  } catch (error) {
    throw fault("corrupt", `the PNG is damaged: ${(error as Error).message}`, offset);
  }
}

/** pngjs turns the colour that stands for transparency to black. */
function restoreKeyColor(rgba: Uint8ClampedArray, header: Header, chunks: Chunk[]): void {
  const key = dataOf(chunks, "tRNS");
  if (!key || ![GRAY, RGB].includes(header.colorType)) return;
  const places = header.colorType === GRAY ? [0, 0, 0] : [0, 2, 4];
  const color = places.map((at) => (255 * viewOf(key).getUint16(at)) / (2 ** header.depth - 1));
  for (let at = 0; at < rgba.length; at += 4) {
    if (rgba[at + 3] === 0) rgba.set(color, at);
  }
}

function resolutionOf(chunks: Chunk[]): Resolution | undefined {
  const density = dataOf(chunks, "pHYs");
  if (density?.length !== 9) return undefined;
  const [x, y] = [viewOf(density).getUint32(0), viewOf(density).getUint32(4)];
  const isPerMetre = density[8] === 1;
  return isPerMetre ? { x: x / 100, y: y / 100, unit: "centimeter" } : { x, y };
}

function dataOf(chunks: Chunk[], wanted: string): Uint8Array | undefined {
  return chunks.find(({ type }) => type === wanted)?.data;
}
