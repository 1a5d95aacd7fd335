// The pictures that the inputs are made from. They are the same in every run.

/** @typedef {import("../www/lib/index.ts").Pixels} Pixels */

/**
 * Returns a pseudo-random number from -1 to 1, which depends only on the arguments.
 * @param {number} x
 * @param {number} y
 * @param {number} layer
 */
function noise(x, y, layer) {
  let hash = Math.imul(x, 0x27d4eb2d) ^ Math.imul(y, 0x165667b1) ^ Math.imul(layer, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) / 2 ** 31;
}

/**
 * Adds one row of value noise, with grid points `spacing` pixels apart and amplitude `height`.
 * @param {Float32Array} row
 * @param {{ y: number, spacing: number, height: number, layer: number }} hills
 */
function addHills(row, { y, spacing, height, layer }) {
  const line = Math.floor(y / spacing);
  const down = (y % spacing) / spacing;
  /** @param {number} post */
  const at = (post) => noise(post, line, layer) * (1 - down) + noise(post, line + 1, layer) * down;
  for (let post = 0, x = 0; x < row.length; post++) {
    const left = at(post);
    const right = at(post + 1);
    for (let step = 0; step < spacing; step++, x++) {
      row[x] = (row[x] ?? 0) + height * (left + ((right - left) * step) / spacing);
    }
  }
}

/**
 * Makes a photo-like picture: light and shade at several scales, patches of colour, and grain.
 * Deflate saves about a fifth of its size.
 * @param {number} side
 * @returns {Pixels}
 */
export function photo(side) {
  const data = new Uint8ClampedArray(4 * side * side).fill(255);
  for (let y = 0; y < side; y++) {
    const light = new Float32Array(side).fill(128);
    for (const [layer, height] of [70, 30, 14, 6].entries()) {
      addHills(light, { y, spacing: 512 >> (2 * layer), height, layer });
    }
    for (let channel = 0; channel < 3; channel++) {
      const levels = light.slice();
      addHills(levels, { y, spacing: 256, height: 30, layer: 4 + channel });
      levels.forEach((level, x) => {
        data[4 * (y * side + x) + channel] = level + 2 * noise(x, y, 7 + channel);
      });
    }
  }
  return { width: side, height: side, data };
}

/**
 * Makes a white page of text-like strokes, about as dense as print at 300 dpi.
 * @param {number} side
 * @param {number[][]} inks The RGB colours, which successive lines use in turn.
 * @returns {Pixels}
 */
export function lineArt(side, inks) {
  const data = new Uint8ClampedArray(4 * side * side).fill(255);
  const advance = 24;
  const leading = 56;
  const pen = 3;
  /** @type {(left: number, top: number, ink: number[]) => void} */
  const dab = (left, top, ink) => {
    for (let y = top; y < top + pen; y++) {
      for (let x = left; x < left + pen; x++) data.set(ink, 4 * (y * side + x));
    }
  };
  for (let line = 1; (line + 2) * leading < side; line++) {
    for (let cell = 4; (cell + 4) * advance < side; cell++) {
      const isSpace = noise(cell, line, 0) > 0.65;
      const corner = (/** @type {number} */ number) => ({
        x: cell * advance + 8 * Math.round(1 + noise(cell, line, 2 * number + 1)),
        y: line * leading + 14 * Math.round(1 + noise(cell, line, 2 * number + 2)),
      });
      for (let stroke = 0; stroke < 3 && !isSpace; stroke++) {
        const from = corner(stroke);
        const to = corner(stroke + 1);
        for (let fraction = 0; fraction <= 1; fraction += 1 / 32) {
          const x = from.x + (to.x - from.x) * fraction;
          const y = from.y + (to.y - from.y) * fraction;
          dab(Math.round(x), Math.round(y), inks[line % inks.length] ?? []);
        }
      }
    }
  }
  return { width: side, height: side, data };
}

/** @type {(whole: Pixels, left: number, top: number, width: number, height: number) => Pixels} */
export function pieceOf(whole, left, top, width, height) {
  const data = new Uint8ClampedArray(4 * width * height);
  for (let y = 0; y < height; y++) {
    const start = 4 * ((top + y) * whole.width + left);
    data.set(whole.data.subarray(start, start + 4 * width), 4 * y * width);
  }
  return { width, height, data };
}
