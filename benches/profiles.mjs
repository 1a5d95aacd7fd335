// Builds ICC profiles of the common kinds, tag by tag. This module runs both in Node and in a page.

/** @typedef {[signature: string, bytes: number[]]} Tag */

const D50 = [0.9642, 1, 0.8249];

/** @param {string} text */
const ascii = (text) => Array.from(text, (letter) => letter.charCodeAt(0));
/** @param {number[]} numbers */
const words = (...numbers) => numbers.flatMap((word) => [(word >> 8) & 255, word & 255]);
/** @param {number[]} numbers */
const longs = (...numbers) => numbers.flatMap((long) => words(long >> 16, long));
/** @param {number[]} numbers */
const fixed = (...numbers) => longs(...numbers.map((number) => Math.round(number * 65536)));
/** @param {string} type */
const typed = (type) => [...ascii(type), 0, 0, 0, 0];

/** @type {(classAndSpaces: string, tags: Tag[]) => Uint8Array} */
function profile(classAndSpaces, tags) {
  const padded = tags.map(([, bytes]) => bytes.concat(Array(-bytes.length & 3).fill(0)));
  let end = 132 + 12 * tags.length;
  const table = tags.flatMap(([signature, { length }], index) => {
    const entry = [...ascii(signature), ...longs(end, length)];
    end += padded[index]?.length ?? 0;
    return entry;
  });
  const header = new Uint8Array(128);
  header.set([...longs(end, 0, 0x0210_0000), ...ascii(classAndSpaces)]);
  header.set(ascii("acsp"), 36);
  header.set(fixed(...D50), 68);
  return Uint8Array.from([[...header], longs(tags.length), table, ...padded].flat());
}

/** @type {(primaries: number[][], curve: number[]) => Uint8Array} */
function matrixProfile(primaries, curve) {
  /** @type {(colour: string, index: number) => Tag[]} */
  const tagsOf = (colour, index) => [
    [`${colour}XYZ`, [...typed("XYZ "), ...fixed(...(primaries[index] ?? []))]],
    [`${colour}TRC`, curve],
  ];
  const white = [...typed("XYZ "), ...fixed(...D50)];
  return profile("mntrRGB XYZ ", [["wtpt", white], ...["r", "g", "b"].flatMap(tagsOf)]);
}

const SRGB_PRIMARIES = [
  [0.43607, 0.22249, 0.01392],
  [0.38515, 0.71687, 0.09708],
  [0.14307, 0.06061, 0.7141],
];

export function srgbProfile() {
  const parameters = fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045);
  return matrixProfile(SRGB_PRIMARIES, [...typed("para"), ...words(3, 0), ...parameters]);
}

/** Returns a matrix profile with the primaries and the gamma of Adobe RGB. */
export function wideProfile() {
  const primaries = [
    [0.60974, 0.31111, 0.01947],
    [0.20528, 0.62567, 0.06087],
    [0.14919, 0.06322, 0.74457],
  ];
  return matrixProfile(primaries, [...typed("curv"), ...longs(1), ...words(563)]);
}

/**
 * Returns the CMYK profile of a printing press with impure inks. It has input curves, a lookup
 * table of 17 points a side, and output curves.
 */
export function pressProfile() {
  const points = 17;
  const steps = 256;
  /** @type {(count: number, shape: (fraction: number) => number) => number[]} */
  const curves = (count, shape) =>
    Array.from({ length: count * steps }, (_, at) => 65535 * shape((at % steps) / (steps - 1)));
  const nodes = Array.from({ length: points ** 4 }, (_, node) =>
    printed(
      [3, 2, 1, 0].map((axis) => (Math.floor(node / points ** axis) % points) / (points - 1)),
    ),
  );
  const dotGain = curves(4, (ink) => ink + 0.4 * ink * (1 - ink));
  const table = [steps, steps, dotGain, nodes.flat(), curves(3, (fraction) => fraction)].flat();
  const head = [...typed("mft2"), 4, 3, points, 0, ...fixed(1, 0, 0, 0, 1, 0, 0, 0, 1)];
  const entries = table.flatMap((entry) => words(Math.round(entry)));
  return profile("prtrCMYKLab ", [["A2B0", head.concat(entries)]]);
}

/**
 * Returns the printed colour of a mix of inks, in the 16-bit Lab encoding of ICC version 2.
 * @param {number[]} inks
 */
function printed([cyan = 0, magenta = 0, yellow = 0, black = 0]) {
  const light = [
    (1 - 0.85 * cyan) * (1 - 0.1 * magenta),
    (1 - 0.85 * magenta) * (1 - 0.3 * cyan) * (1 - 0.05 * yellow),
    (1 - 0.9 * yellow) * (1 - 0.4 * magenta) * (1 - 0.1 * cyan),
  ].map((fraction) => (fraction * (1 - 0.85 * black)) ** 2);
  const [x = 0, y = 0, z = 0] = D50.map((white, axis) => {
    const parts = SRGB_PRIMARIES.map((primary, at) => (primary[axis] ?? 0) * (light[at] ?? 0));
    const fraction = parts.reduce((sum, part) => sum + part) / white;
    return fraction > 216 / 24389 ? Math.cbrt(fraction) : ((24389 / 27) * fraction + 16) / 116;
  });
  return [652.8 * (116 * y - 16), 256 * (128 + 500 * (x - y)), 256 * (128 + 200 * (y - z))];
}
