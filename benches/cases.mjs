// The inputs that are timed, and the goal for each. The "peer" is magick-wasm. The "floor" is the
// time to copy the finished result into a new array.

import { join } from "node:path";
import { root } from "../scripts/shell.mjs";

export const SIDE = 4096;
/**
 * The width and height, in pixels, of the inputs that are slower to decode and so are made smaller.
 */
export const SMALLER_SIDE = 2560;
export const FOLDER = join(root, "target", "bench");

/**
 * @typedef {object} Case
 * @property {string} file The input's name in {@link FOLDER}.
 * @property {string} title
 * @property {import("./contenders.mjs").Job} [job] What to produce, if not plain RGBA.
 * @property {number} [timesPeer] Goal: at least this many times faster than magick-wasm.
 * @property {number} [timesFloor] Goal: at most this many times the floor's time.
 * @property {number} [timesPeerSize] Goal: at most this many times magick-wasm's output size.
 * @property {boolean} [isPeerWrong] magick-wasm 0.0.43 silently decodes this input as black.
 */

/** @type {Case[]} */
export const CASES = [
  { file: "rgb8.miff", title: "MIFF, 8-bit RGB", timesPeer: 3 },
  { file: "rgba16.miff", title: "MIFF, 16-bit RGBA", timesPeer: 2.5 },
  { file: "rle.miff", title: "MIFF RLE, DirectClass", timesPeer: 4 },
  { file: "pseudo-rle.miff", title: "MIFF RLE, PseudoClass", timesPeer: 4, isPeerWrong: true },
  { file: "zip.miff", title: "MIFF Zip", timesPeer: 1.3 },
  { file: "bzip.miff", title: "MIFF BZip", timesPeer: 1 },
  { file: "float.miff", title: "MIFF, 32-bit float RGB", timesPeer: 3 },
  { file: "half.miff", title: "MIFF, half float RGB", timesPeer: 3 },
  { file: "gray16.miff", title: "MIFF, 16-bit grey", timesPeer: 3 },
  { file: "inks.miff", title: "MIFF, CMYK without a profile", job: "space", timesPeer: 6 },
  { file: "linear16.miff", title: "MIFF, 16-bit linear RGB", job: "space", timesPeer: 8 },
  { file: "linear-half.miff", title: "MIFF, half float linear RGB", job: "space", timesPeer: 8 },
  { file: "linear-float.miff", title: "MIFF, 32-bit float linear RGB", job: "space", timesPeer: 8 },
  { file: "lab.miff", title: "MIFF, 16-bit Lab", job: "space", timesPeer: 3 },
  { file: "matrix.miff", title: "MIFF, 16-bit RGB, matrix profile", job: "profile", timesPeer: 3 },
  { file: "cmyk.miff", title: "MIFF, CMYK, table profile", job: "profile", timesPeer: 2 },
  { file: "turned.miff", title: "MIFF, turned a quarter", job: "upright", timesPeer: 3 },
  { file: "photo.miff", title: "MIFF to PNG", job: "png", timesPeer: 6, timesPeerSize: 1.05 },
  ...deepCases("photo.miff", "8-bit RGB"),
  ...deepCases("rgb16.miff", "16-bit RGB"),
  ...deepCases("half.miff", "half float RGB"),
  ...deepCases("float.miff", "32-bit float RGB"),
  { file: "r8g8b8.bit", title: "Plan 9 `r8g8b8`", timesFloor: 1.5 },
  { file: "a8r8g8b8.bit", title: "Plan 9 `a8r8g8b8`, translucent" },
  { file: "m8.bit", title: "Plan 9 `m8`", timesFloor: 1.5 },
  { file: "k1.bit", title: "Plan 9 `k1`, line art", timesFloor: 1.5 },
  { file: "r8g8b8-z.bit", title: "Plan 9 `r8g8b8`, compressed", timesFloor: 2.5 },
  { file: "art-z.bit", title: "Plan 9 `r8g8b8`, compressed line art", timesFloor: 2.5 },
  { file: "m8-z.bit", title: "Plan 9 `m8`, compressed", timesFloor: 2.5 },
  { file: "k1-z.bit", title: "Plan 9 `k1`, compressed line art", timesFloor: 2.5 },
  { file: "dump.pic", title: "picfile `dump`", timesFloor: 1.5 },
  { file: "pico.pic", title: "picfile `pico`", timesFloor: 1.5 },
  { file: "bitmap.pic", title: "picfile `bitmap`, line art", timesFloor: 1.5 },
  { file: "runcode.pic", title: "picfile `runcode`", timesFloor: 2.5 },
  { file: "art-runcode.pic", title: "picfile `runcode`, line art", timesFloor: 2.5 },
  { file: "g4.pic", title: "picfile Group 4, line art", timesFloor: 2.5 },
];

/**
 * @param {string} file
 * @param {string} samples
 * @returns {Case[]}
 */
function deepCases(file, samples) {
  const jobs = /** @type {const} */ (["rgba16", "rgba-float"]);
  return jobs.map((job) => ({ file, job, title: `MIFF, ${samples} to \`${job}\``, timesFloor: 2 }));
}

/** @param {Case} benchmark */
export const hasPeer = ({ timesPeer }) => timesPeer !== undefined;

/**
 * A JSON file with the SHA-256 of the RGBA pixels that each input was made from, for the inputs
 * whose exact pixels are known. This file is written last, after all the inputs.
 */
export const DIGESTS = join(FOLDER, "digests.json");
