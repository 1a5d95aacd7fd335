// How a PNG's pixels lie in its inflated data.

import { SIGNATURE } from "../../lib/png/chunk.ts";
import { fault, viewOf } from "../web-chunks.ts";
import type { Framing } from "./chunks.ts";

const HEADER_LENGTH = 13;
const DEPTHS = [1, 2, 4, 8, 16];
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

export interface Header {
  width: number;
  height: number;
  depth: number;
  colorType: number;
  isInterlaced: boolean;
}

export interface Pass {
  left: number;
  top: number;
  across: number;
  down: number;
  rows: number;
  /** With the byte that names the row's filter. */
  rowLength: number;
}

export function checkedHeader({ chunks: [first], damage }: Framing, maxPixels: number): Header {
  if (!first && damage) throw damage;
  if (first?.type !== "IHDR" || first.data.length !== HEADER_LENGTH) {
    throw fault("corrupt", "the PNG does not open with its header", SIGNATURE.length);
  }
  const header = headerOf(first.data);
  if (!header) throw fault("corrupt", "the PNG's header names an unknown layout", first.start);
  const pixels = header.width * header.height;
  const size = `the PNG is ${header.width} by ${header.height} pixels`;
  if (pixels === 0) throw fault("corrupt", size, first.start);
  if (pixels > maxPixels) throw fault("limit", size, first.start, "maxPixels");
  return header;
}

/** Undefined for a layout that PNG does not define. */
function headerOf(data: Uint8Array): Header | undefined {
  const [depth = 0, colorType = 0, compression, filtering, interlace = 0] = data.subarray(8);
  if (!DEPTHS.includes(depth) || !CHANNELS_BY_COLOR_TYPE[colorType]) return undefined;
  if (compression !== 0 || filtering !== 0 || interlace > 1) return undefined;
  const [width, height] = [viewOf(data).getUint32(0), viewOf(data).getUint32(4)];
  return { width, height, depth, colorType, isInterlaced: Boolean(interlace) };
}

export function inflatedLength(header: Header): number {
  return passesOf(header).reduce((sum, { rows, rowLength }) => sum + rows * rowLength, 0);
}

export function passesOf({ width, height, depth, colorType, isInterlaced }: Header): Pass[] {
  const bits = depth * (CHANNELS_BY_COLOR_TYPE[colorType] ?? 0);
  return (isInterlaced ? INTERLACED : WHOLE).flatMap(([left, top, across, down]) => {
    const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
    const rowLength = 1 + Math.ceil((columns * bits) / 8);
    return columns > 0 && rows > 0 ? [{ left, top, across, down, rows, rowLength }] : [];
  });
}

/** Makes transparent the rows that the first `held` bytes of data do not hold whole. */
export function clearLostRows(rgba: Uint8ClampedArray, header: Header, held: number): void {
  let end = 0;
  for (const { left, top, across, down, rowLength } of passesOf(header)) {
    for (let y = top; y < header.height; y += down) {
      end += rowLength;
      if (end <= held) continue;
      for (let x = left; x < header.width; x += across) {
        const at = 4 * (y * header.width + x);
        rgba.fill(0, at, at + 4);
      }
    }
  }
}
