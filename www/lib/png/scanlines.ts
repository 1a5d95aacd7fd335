// The smallest of PNG's layouts that holds a picture exactly, and its rows in that layout.

import type { Pacer } from "../pacer.ts";
import { chunk } from "./chunk.ts";

const INDEXED = 3;
const RGB = 2;
const RGBA = 6;
const PAETH = 4;
const MOST_COLORS = 256;
const STEP_PIXELS = 1 << 16;

export interface Layout {
  colorType: number;
  depth: number;
  /** The chunks that give a palette. */
  chunks: Uint8Array<ArrayBuffer>[];
  /** Bytes in a row, with the one that names its filter. */
  rowLength: number;
  /** Writes row `y` into zeroed memory. */
  writeRow(y: number, row: Uint8Array): void;
}

export async function chooseLayout(rgba: Uint8Array, width: number, pacer: Pacer): Promise<Layout> {
  const view = new DataView(rgba.buffer, rgba.byteOffset, rgba.length);
  const indices = new Map<number, number>();
  let [at, opacity, latest] = [0, 255, ~view.getInt32(0)];
  await pacer.repeat(() => {
    for (const end = Math.min(rgba.length, at + 4 * STEP_PIXELS); at < end; at += 4) {
      const color = view.getInt32(at);
      opacity &= color;
      if (color === latest || indices.size > MOST_COLORS) continue;
      latest = color;
      if (!indices.has(color)) indices.set(color, indices.size);
    }
    return at < rgba.length;
  });
  const isOpaque = opacity === 255;
  return indices.size > MOST_COLORS
    ? direct(rgba, width, isOpaque)
    : indexed(view, width, indices, isOpaque);
}

function indexed(
  view: DataView,
  width: number,
  indices: Map<number, number>,
  isOpaque: boolean,
): Layout {
  const depth = [1, 2, 4].find((bits) => indices.size <= 2 ** bits) ?? 8;
  const colors = [...indices.keys()];
  const palette = Uint8Array.from(
    colors.flatMap((color) => [color >> 24, color >> 16, color >> 8]),
  );
  const chunks = [chunk("PLTE", palette)];
  if (!isOpaque) chunks.push(chunk("tRNS", Uint8Array.from(colors)));

  const writeRow = (y: number, row: Uint8Array) => {
    let [latest, index] = [colors[0], 0];
    for (let x = 0, bit = 8; x < width; x++, bit += depth) {
      const color = view.getInt32(4 * (y * width + x));
      if (color !== latest) index = indices.get(color) ?? 0;
      latest = color;
      row[bit >>> 3] = (row[bit >>> 3] ?? 0) | (index << (8 - depth - (bit & 7)));
    }
  };
  const rowLength = 1 + Math.ceil((width * depth) / 8);
  return { colorType: INDEXED, depth, chunks, rowLength, writeRow };
}

function direct(rgba: Uint8Array, width: number, isOpaque: boolean): Layout {
  const channels = isOpaque ? 3 : 4;
  const stride = 4 * width;
  const writeRow = (y: number, row: Uint8Array) => {
    row[0] = PAETH;
    for (let channel = 0; channel < channels; channel++) {
      let [left, corner, from] = [0, 0, y * stride + channel];
      for (let to = 1 + channel; to < row.length; to += channels, from += 4) {
        const [level, above] = [rgba[from] ?? 0, y > 0 ? (rgba[from - stride] ?? 0) : 0];
        row[to] = level - predict(left, above, corner);
        left = level;
        corner = above;
      }
    }
  };
  const rowLength = 1 + width * channels;
  return { colorType: isOpaque ? RGB : RGBA, depth: 8, chunks: [], rowLength, writeRow };
}

/** Paeth's: the neighbour nearest to the plane through all three. */
function predict(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  if (toLeft <= toAbove && toLeft <= toCorner) return left;
  return toAbove <= toCorner ? above : corner;
}
