// PNG's filters, which store each byte as its difference from a guess by its neighbours.

const [NONE, SUB, UP, AVERAGE, PAETH] = [0, 1, 2, 3, 4];
/** A row this long is judged by every fifth byte, which meets each byte of a pixel in turn. */
const [LONG_ROW, SAMPLE_STEP] = [1024, 5];

/** A row and the one above it. Each starts with a pixel of zeros, which is `left` bytes long. */
export interface RowPair {
  row: Uint8Array;
  above: Uint8Array;
  left: number;
}

/** Writes the number of the filter that leaves the smallest differences, and then those. */
export function filterRow(pair: RowPair, target: Uint8Array): void {
  const { row, above, left } = pair;
  const filter = bestFilter(pair);
  target[0] = filter;
  for (let at = left; at < row.length; at++) {
    const before = row[at - left] ?? 0;
    const up = above[at] ?? 0;
    let guess = 0;
    if (filter === PAETH) guess = paeth(before, up, above[at - left] ?? 0);
    else if (filter === AVERAGE) guess = (before + up) >> 1;
    else if (filter !== NONE) guess = filter === SUB ? before : up;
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
  const sums = { [NONE]: none, [SUB]: sub, [UP]: up, [AVERAGE]: average, [PAETH]: plane };
  // A tie goes to the filter that does best with what was not looked at.
  return [PAETH, UP, SUB, AVERAGE, NONE].reduce((best, filter) =>
    (sums[filter] ?? 0) < (sums[best] ?? 0) ? filter : best,
  );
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
