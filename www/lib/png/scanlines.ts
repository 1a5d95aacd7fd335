// The smallest of PNG's layouts that holds a picture exactly, and its rows in that layout.

import type { Pacer } from "../pacer.ts";
import { chunk } from "./chunk.ts";
import { filterRow } from "./filter.ts";

/** The colour types are sums of these. */
const [PALETTE, COLOR, ALPHA] = [1, 2, 4];
const MOST_COLORS = 256;
const STEP_PIXELS = 1 << 16;

export interface Raster {
  width: number;
  height: number;
  /** Four samples a pixel, of one byte or of two with the low one first. */
  rgba: Uint8Array;
  /** Whether to write it as grey, which every pixel must then be. */
  isGray?: boolean;
}

export interface Layout {
  colorType: number;
  depth: number;
  /** The chunks that give a palette. */
  chunks: Uint8Array<ArrayBuffer>[];
  /** Whether the rows hold differences, and not values. */
  isFiltered: boolean;
  /** Bytes in a row, with the one that names its filter. */
  rowLength: number;
  /** Writes row `y` into zeroed memory. Rows must be written in order. */
  writeRow(y: number, row: Uint8Array): void;
}

export async function chooseLayout(raster: Raster, pacer: Pacer): Promise<Layout> {
  const { width, height, rgba, isGray } = raster;
  const view = new DataView(rgba.buffer, rgba.byteOffset, rgba.length);
  const pixelLength = rgba.length / (width * height);
  const isDeep = pixelLength > 4;
  const indices = new Map<number, number>();
  const opaque = isDeep ? 0xffff : 0xff;
  let [at, opacity] = [0, opaque];
  await pacer.repeat(() => {
    const end = Math.min(rgba.length, at + STEP_PIXELS * pixelLength);
    if (!isDeep) addColors(view, at, end, indices);
    opacity &= commonBits(view, at, end, pixelLength);
    at = end;
    return at < rgba.length;
  });
  const isOpaque = opacity === opaque;
  if (isDeep || indices.size > MOST_COLORS) return direct(raster, isOpaque);
  const colors = [...indices.keys()];
  if (!isGray) {
    const depth = [1, 2, 4].find((bits) => indices.size <= 2 ** bits) ?? 8;
    const palette = colors.flatMap((color) => [color >> 24, color >> 16, color >> 8]);
    const chunks = [chunk("PLTE", Uint8Array.from(palette))];
    if (!isOpaque) chunks.push(chunk("tRNS", Uint8Array.from(colors)));
    return { ...packed(view, width, indices, depth), colorType: PALETTE + COLOR, chunks };
  }
  const valueAt = (bits: number, color: number) => ((color >>> 24) * (2 ** bits - 1)) / 255;
  const depth = [1, 2, 4].find((bits) => colors.every((color) => valueAt(bits, color) % 1 === 0));
  if (!depth || !isOpaque) return direct(raster, isOpaque);
  return packed(view, width, new Map(colors.map((color) => [color, valueAt(depth, color)])), depth);
}

/** Numbers each new colour, until there are too many for a palette. */
function addColors(view: DataView, start: number, end: number, indices: Map<number, number>): void {
  for (let at = start; at < end && indices.size <= MOST_COLORS; at += 4) {
    const color = view.getInt32(at);
    const isNew = (at === start || color !== view.getInt32(at - 4)) && !indices.has(color);
    if (isNew) indices.set(color, indices.size);
  }
}

/** Of the last four bytes of each pixel, which end with its alpha. */
function commonBits(view: DataView, start: number, end: number, pixelLength: number): number {
  let bits = -1;
  for (let at = start + pixelLength - 4; at < end; at += pixelLength) bits &= view.getInt32(at);
  return bits;
}

/** Each pixel is the value of up to 8 bits that `indices` has for its colour. */
function packed(
  view: DataView,
  width: number,
  indices: Map<number, number>,
  depth: number,
): Layout {
  const writeRow = (y: number, row: Uint8Array) => {
    let [latest, index] = [~view.getInt32(4 * y * width), 0];
    for (let x = 0, bit = 8; x < width; x++, bit += depth) {
      const color = view.getInt32(4 * (y * width + x));
      if (color !== latest) index = indices.get(color) ?? 0;
      latest = color;
      row[bit >>> 3] = (row[bit >>> 3] ?? 0) | (index << (8 - depth - (bit & 7)));
    }
  };
  const rowLength = 1 + Math.ceil((width * depth) / 8);
  return { colorType: 0, depth, chunks: [], isFiltered: false, rowLength, writeRow };
}

export function direct({ width, height, rgba, isGray }: Raster, isOpaque: boolean): Layout {
  const stride = rgba.length / height;
  const pixelLength = stride / width;
  const channels = [...(isGray ? [0] : [0, 1, 2]), ...(isOpaque ? [] : [3])];
  // Where in a pixel each byte that is written comes from.
  const lanes = pixelLength > 4 ? channels.flatMap((at) => [2 * at + 1, 2 * at]) : channels;
  const count = lanes.length;
  const blank = () => new Uint8Array((1 + width) * count);
  let [row, above] = [blank(), blank()];
  const writeRow = (y: number, target: Uint8Array) => {
    [row, above] = [above, row];
    for (const [lane, from] of lanes.entries()) {
      copyLane(rgba, y * stride + from, pixelLength, row, count + lane, count);
    }
    filterRow({ row, above, left: count }, target);
  };
  const colorType = (isGray ? 0 : COLOR) + (isOpaque ? 0 : ALPHA);
  return {
    colorType,
    depth: 2 * pixelLength,
    chunks: [],
    isFiltered: true,
    rowLength: 1 + width * count,
    writeRow,
  };
}

/** Copies one byte of each pixel, to the end of `row`. */
function copyLane(
  rgba: Uint8Array,
  from: number,
  pixelLength: number,
  row: Uint8Array,
  to: number,
  step: number,
): void {
  for (; to < row.length; to += step, from += pixelLength) row[to] = rgba[from] ?? 0;
}
