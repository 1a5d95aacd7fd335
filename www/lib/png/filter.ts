// PNG's filters, which store each byte as its difference from a guess by its neighbours.

/** For None, Sub, Up and Average: how many halves of the bytes to the left and above make the guess. */
const HALVES = [
  [0, 0],
  [2, 0],
  [0, 2],
  [1, 1],
];
const PAETH = 4;
/** A row this long is judged by every fifth byte, which meets each byte of a pixel in turn. */
const [LONG_ROW, SAMPLE_STEP] = [128, 5];

/** A row and the one above it. Each starts with a pixel of zeros, which is `left` bytes long. */
export interface RowPair {
  row: Uint8Array;
  above: Uint8Array;
  left: number;
}

/** Writes the number of the filter that leaves the smallest differences, and then those. */
export function filterRow(pair: RowPair, target: Uint8Array): void {
  const filter = bestFilter(pair);
  target[0] = filter;
  const [ofLeft = 0, ofAbove = 0] = HALVES[filter] ?? [];
  if (filter === PAETH) subtractPaeth(pair, target);
  else subtractHalves(pair, ofLeft, ofAbove, target);
}

function subtractHalves(
  { row, above, left }: RowPair,
  ofLeft: number,
  ofAbove: number,
  target: Uint8Array,
): void {
  for (let at = left; at < row.length; at++) {
    const guess = (ofLeft * (row[at - left] ?? 0) + ofAbove * (above[at] ?? 0)) >> 1;
    target[1 + at - left] = (row[at] ?? 0) - guess;
  }
}

function subtractPaeth({ row, above, left }: RowPair, target: Uint8Array): void {
  for (let at = left; at < row.length; at++) {
    const guess = paeth(row[at - left] ?? 0, above[at] ?? 0, above[at - left] ?? 0);
    target[1 + at - left] = (row[at] ?? 0) - guess;
  }
}

function bestFilter({ row, above, left }: RowPair): number {
  const step = row.length < LONG_ROW ? 1 : SAMPLE_STEP;
  let none = 0;
  let sub = 0;
  let up = 0;
  let average = 0;
  let plane = 0;
  for (let at = left; at < row.length; at += step) {
    const level = row[at] ?? 0;
    const before = row[at - left] ?? 0;
    const over = above[at] ?? 0;
    none += distance(level, 0);
    sub += distance(level, before);
    up += distance(level, over);
    average += distance(level, (before + over) >> 1);
    plane += distance(level, paeth(before, over, above[at - left] ?? 0));
  }
  const sums = [none, sub, up, average, plane];
  // A tie goes to the later filter, which does better with what was not looked at.
  return sums.lastIndexOf(Math.min(...sums));
}

/** Bytes wrap round, so 255 is next to 0. */
function distance(one: number, other: number): number {
  return Math.abs(((one - other) << 24) >> 24);
}

/** The neighbour nearest to the plane through all three. In a photograph, branches would be guessed wrong. */
function paeth(left: number, above: number, corner: number): number {
  const toLeft = Math.abs(above - corner);
  const toAbove = Math.abs(left - corner);
  const toCorner = Math.abs(left + above - 2 * corner);
  // Each has all bits set if that neighbour is nearer than those before it.
  const isAbove = (toAbove - toLeft) >> 31;
  const isCorner = ((toCorner - toLeft) & (toCorner - toAbove)) >> 31;
  const side = (above & isAbove) | (left & ~isAbove);
  return (corner & isCorner) | (side & ~isCorner);
}
