// Enough of Plan 9's image format to write the samples.

import { bytes } from "./drawing.ts";

const MOST_BLOCK_LENGTH = 6000;
const WINDOW = 1024;
const [SHORTEST_COPY, LONGEST_COPY, LONGEST_LITERAL] = [3, 34, 128];

export function columns(...words: (string | number)[]): string {
  return words.map((word) => `${String(word).padStart(11)} `).join("");
}

export function compressedImage(chan: string, width: number, rows: number[][]): Uint8Array {
  const parts: (string | number[])[] = ["compressed\n", columns(chan, 0, 0, width, rows.length)];
  let [seen, codes]: [number[], number[]] = [[], []];
  for (const [y, row] of rows.entries()) {
    let coded = codeRow(seen, row);
    if (codes.length + coded.length > MOST_BLOCK_LENGTH) {
      parts.push(columns(y, codes.length), codes);
      [seen, codes, coded] = [[], [], codeRow([], row)];
    }
    seen = [...seen, ...row].slice(-WINDOW);
    codes.push(...coded);
  }
  return bytes(...parts, columns(rows.length, codes.length), codes);
}

function codeRow(before: number[], row: number[]): number[] {
  const data = [...before, ...row];
  const codes: number[] = [];
  let literal: number[] = [];
  const flush = () => {
    if (literal.length > 0) codes.push(0x7f + literal.length, ...literal);
    literal = [];
  };
  for (let at = before.length; at < data.length; ) {
    const { length, distance } = longestCopy(data, at);
    if (length < SHORTEST_COPY) {
      if (literal.push(data[at++] ?? 0) === LONGEST_LITERAL) flush();
      continue;
    }
    flush();
    codes.push(((length - SHORTEST_COPY) << 2) | ((distance - 1) >> 8), (distance - 1) & 255);
    at += length;
  }
  flush();
  return codes;
}

function longestCopy(data: number[], at: number): { length: number; distance: number } {
  const most = Math.min(LONGEST_COPY, data.length - at);
  let best = { length: 0, distance: 0 };
  for (let distance = 1; distance <= Math.min(WINDOW, at) && best.length < most; distance++) {
    let length = 0;
    while (length < most && data[at + length] === data[at + length - distance]) length++;
    if (length > best.length) best = { length, distance };
  }
  return best;
}
