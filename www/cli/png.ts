// PNG as an input. pngjs decodes it, once its framing is known to be sound: pngjs does not say where
// a file is damaged, and allocates whatever a header declares.

import { createReadStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { buffer } from "node:stream/consumers";
import { inflateSync } from "node:zlib";
import { PNG } from "pngjs";
import { webImageType } from "../common/web-image.ts";
import { DecodeError, type Encodable, type Limits, type Resolution } from "../lib/index.ts";
import { crc32 } from "../lib/png/chunk.ts";

const SIGNATURE_LENGTH = 8;
/** A chunk's length and type before its data, and its checksum after. */
const [CHUNK_HEAD, CHUNK_TAIL] = [8, 4];
const MOST_PIXELS = 500_000_000;
const CHANNELS_BY_COLOR_TYPE = [1, 0, 3, 1, 2, 0, 4];
/** The first column, the first row and the steps of each pass. */
const WHOLE = [[0, 0, 1, 1]] as const;
const INTERLACED = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
] as const;

interface Chunk {
  type: string;
  data: Buffer;
  start: number;
  end: number;
}

/** The file's bytes, if it is a PNG. */
export async function pngBytes(source: URL | Uint8Array): Promise<Buffer | undefined> {
  const isFile = source instanceof URL;
  const start = isFile ? await buffer(createReadStream(source, { end: SIGNATURE_LENGTH })) : source;
  if (webImageType(start) !== "image/png") return undefined;
  return isFile ? readFile(source) : Buffer.from(source.buffer, source.byteOffset, source.length);
}

export function readPng(file: Buffer, { maxPixels = MOST_PIXELS }: Limits = {}): Encodable {
  const chunks = [...chunksOf(file)];
  const [header] = chunks;
  if (header?.type !== "IHDR" || header.data.length !== 13) {
    throw fault("corrupt", "the PNG does not open with its header", SIGNATURE_LENGTH);
  }
  const [width, height] = [header.data.readUInt32BE(0), header.data.readUInt32BE(4)];
  const size = `the PNG is ${width} by ${height} pixels`;
  if (width * height === 0) throw fault("corrupt", size, header.start);
  if (width * height > maxPixels) {
    throw fault("limit", `${size}; raise limits.maxPixels to read it`, header.start);
  }
  checkPixelData(chunks, rowBytes(width, height, header.data));
  try {
    const { data } = PNG.sync.read(file.subarray(0, chunks.at(-1)?.end), { checkCRC: false });
    const rgba = new Uint8ClampedArray(data.buffer as ArrayBuffer, data.byteOffset, data.length);
    return { width, height, data: rgba, info: { resolution: resolutionOf(chunks) } };
  } catch (error) {
    throw new DecodeError("corrupt", `the PNG is damaged: ${(error as Error).message}`);
  }
}

function* chunksOf(file: Buffer): Generator<Chunk> {
  for (let [start, type] = [SIGNATURE_LENGTH, ""]; type !== "IEND"; ) {
    const length = start + CHUNK_HEAD <= file.length ? file.readUInt32BE(start) : Infinity;
    const end = start + CHUNK_HEAD + length + CHUNK_TAIL;
    if (end > file.length) throw fault("truncated", "the PNG ends too early", file.length);
    const checked = file.subarray(start + 4, end - CHUNK_TAIL);
    if (crc32(checked) !== file.readInt32BE(end - CHUNK_TAIL)) {
      throw fault("corrupt", "a PNG chunk fails its checksum", start);
    }
    type = checked.toString("latin1", 0, 4);
    yield { type, data: checked.subarray(4), start, end };
    start = end;
  }
}

/** What the pixel data must inflate to. */
function rowBytes(width: number, height: number, header: Buffer): number {
  const [depth = 0, colorType = 0, , , interlace] = header.subarray(8);
  const bits = depth * (CHANNELS_BY_COLOR_TYPE[colorType] ?? 0);
  let total = 0;
  for (const [left, top, across, down] of interlace ? INTERLACED : WHOLE) {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    if (columns > 0 && rows > 0) total += rows * (1 + Math.ceil((columns * bits) / 8));
  }
  return total;
}

/** pngjs would fill the rows that are missing with whatever its memory held. */
function checkPixelData(chunks: Chunk[], length: number): void {
  const pieces = chunks.filter(({ type }) => type === "IDAT");
  const offset = pieces[0]?.start ?? SIGNATURE_LENGTH;
  let inflated: Buffer;
  try {
    const stream = Buffer.concat(pieces.map(({ data }) => data));
    inflated = inflateSync(stream, { maxOutputLength: length });
  } catch {
    throw fault("corrupt", "the PNG's pixel data is damaged", offset);
  }
  if (inflated.length < length) throw fault("corrupt", "the PNG has too few rows", offset);
}

function resolutionOf(chunks: Chunk[]): Resolution | undefined {
  const density = chunks.find(({ type, data }) => type === "pHYs" && data.length === 9)?.data;
  if (!density) return undefined;
  const [x, y] = [density.readUInt32BE(0), density.readUInt32BE(4)];
  const isPerMetre = density[8] === 1;
  return isPerMetre ? { x: x / 100, y: y / 100, unit: "centimeter" } : { x, y };
}

function fault(code: DecodeError["code"], cause: string, offset: number): DecodeError {
  return new DecodeError(code, `${cause} (at byte ${offset})`, offset);
}
