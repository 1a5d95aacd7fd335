// Times the crate, built natively, against ImageMagick and GraphicsMagick.

import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { devNull } from "node:os";
import { join } from "node:path";
import { ensureMagicks } from "../scripts/setup/magick.mjs";
import { Failure, root, run } from "../scripts/shell.mjs";
import { FOLDER } from "./cases.mjs";
import { photo } from "./pictures.mjs";
import { costOf } from "./process-cost.mjs";
import { mediansInTurn, printRow, startTable, times, verdict } from "./report.mjs";

const SIDE = 3200;
const ROUNDS = 11;
const FILE = join(FOLDER, "native.miff");
const RESULT = join(FOLDER, "native.rgba");
const EXAMPLE = join(root, "target", "release", "examples", "to_rgba");
const FLOATS = "-define quantum:format=floating-point";
/**
 * Limits ImageMagick and GraphicsMagick to one thread. A second would only add to their CPU time.
 */
const ON_ONE_THREAD = { ...process.env, OMP_NUM_THREADS: "1" };

/**
 * Each input has ImageMagick's options for writing it, and a goal: how many times faster the crate
 * should be than the faster of ImageMagick and GraphicsMagick.
 */
const INPUTS = [
  { title: "8-bit RGB", options: "-compress None", goal: 3.6 },
  { title: "16-bit RGB", options: "-compress None -depth 16", goal: 3 },
  { title: "RLE", options: "-compress RLE", goal: 3 },
  { title: "CMYK", options: "-compress None -colorspace CMYK", goal: 3 },
  { title: "32-bit float RGB", options: `-compress None -depth 32 ${FLOATS}`, goal: 3 },
  { title: "Half float RGB", options: `-compress None -depth 16 ${FLOATS}`, goal: 3 },
  { title: "Zip", options: "-compress Zip", goal: 2 },
];

export async function native() {
  await run(["cargo", "build", "--quiet", "--locked", "--release", "--example", "to_rgba"]);
  const { ImageMagick, GraphicsMagick } = await ensureMagicks();
  /** @param {string} space */
  const toRgba = (space) => [FILE, "-colorspace", space, "-depth", "8", "rgba:-"];
  const peers = [
    [...ImageMagick, ...toRgba("sRGB")],
    // GraphicsMagick's name for sRGB is RGB.
    [...GraphicsMagick, ...toRgba("RGB")],
  ];
  const { data } = photo(SIDE);

  const columns = ["The crate", "ImageMagick", "GraphicsMagick", "Faster by", "Goal"];
  startTable(`CPU milliseconds of a native process, ${SIDE} × ${SIDE}`, "MIFF", ...columns);
  try {
    for (const { title, options, goal } of INPUTS) {
      const writing = `-size ${SIDE}x${SIDE} -depth 8 rgba:- -alpha off ${options}`.split(" ");
      outputOf([...ImageMagick, ...writing, FILE], data);
      outputOf([EXAMPLE, FILE, RESULT]);
      if (!isNear(readFileSync(RESULT), data)) throw new Failure(`Wrong pixels for ${title}`);

      const [ownMs = 0, ...peerMs] = mediansInTurn(
        [[EXAMPLE, FILE, devNull], ...peers],
        ROUNDS,
        cpuMsOf,
      );
      const results = peers.map((peer, index) => ({
        ms: Math.round(peerMs[index] ?? 0),
        isRight: isNear(outputOf(peer), data),
      }));
      const cells = results.map(({ ms, isRight }) => (isRight ? ms : `${ms}, wrong pixels`));
      // A program that gives wrong pixels is left out of the speed comparison.
      const rivals = results.filter(({ isRight }) => isRight);
      if (rivals.length === 0) throw new Failure(`No peer gives the right pixels for ${title}`);
      const ratio = Math.min(...rivals.map(({ ms }) => ms)) / ownMs;
      printRow(title, ownMs, ...cells, times(ratio), verdict(`${goal}×`, ratio >= goal));
    }
  } finally {
    for (const path of [FILE, RESULT]) rmSync(path, { force: true });
  }
}

/** @param {string[]} command */
function cpuMsOf(command) {
  return costOf(command, { env: ON_ONE_THREAD }).cpuMs;
}

/** @type {(command: string[], input?: Uint8ClampedArray | Uint8Array) => Buffer} */
function outputOf([program = "", ...args], input) {
  return execFileSync(program, args, { input, maxBuffer: Infinity, stdio: "pipe" });
}

/**
 * Whether every sample is within one level. A round trip through 8-bit CMYK can move a sample by
 * that much.
 * @type {(actual: Uint8Array, expected: ArrayLike<number>) => boolean}
 */
function isNear(actual, expected) {
  return (
    actual.length === expected.length &&
    actual.every((level, index) => Math.abs(level - (expected[index] ?? 0)) <= 1)
  );
}
