// Checks that time and memory grow linearly on files of extreme shape. Each file is measured at its
// full size and at a tenth of that size.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { loadPackage } from "./package.mjs";
import { megabytes, printRow, startTable, times } from "./report.mjs";
import { flatMiff } from "./synthetic.mjs";

/** @type {Record<string, (tenths: number) => Buffer>} */
const SHAPES = {
  "100,000 frames": (tenths) => Buffer.concat(Array(10_000 * tenths).fill(flatMiff(4, 4))),
  "100,000 header fields": (tenths) => flatMiff(1, 1, "key=value ".repeat(10_000 * tenths)),
  "1 × 10,000,000 pixels": (tenths) => flatMiff(1, 1_000_000 * tenths),
  "10,000,000 × 1 pixels": (tenths) => flatMiff(1_000_000 * tenths, 1),
};

/** @typedef {{ cpuMs: number, peakBytes: number }} Cost */

export async function extremes() {
  startTable(
    "Inspecting and decoding in Node",
    "MIFF of",
    "ms",
    "To a tenth",
    "Peak",
    "To a tenth",
  );
  for (const shape of Object.keys(SHAPES)) {
    const tenth = inFreshProcess(shape, 1);
    const whole = inFreshProcess(shape, 10);
    const memory = [megabytes(whole.peakBytes), times(whole.peakBytes / tenth.peakBytes)];
    printRow(shape, whole.cpuMs, times(whole.cpuMs / tenth.cpuMs), ...memory);
  }
}

/** @type {(shape: string, tenths: number) => Cost} */
function inFreshProcess(shape, tenths) {
  const args = [fileURLToPath(import.meta.url), shape, `${tenths}`];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

/** @type {(make: (tenths: number) => Buffer, tenths: number) => Promise<Cost>} */
async function measure(make, tenths) {
  const { frames, inspect } = await loadPackage();
  /** @param {Buffer} file */
  const read = async (file) => {
    await inspect(file);
    for await (const _ of frames(file));
  };
  await read(make(0.1));
  const idleBytes = process.memoryUsage.rss();
  const file = make(tenths);
  const start = process.cpuUsage();
  await read(file);
  const { user, system } = process.cpuUsage(start);
  const peakBytes = 1024 * process.resourceUsage().maxRSS - idleBytes;
  return { cpuMs: (user + system) / 1000, peakBytes };
}

const [, script, shape = "", tenths] = process.argv;
const make = script === fileURLToPath(import.meta.url) && SHAPES[shape];
if (make) console.log(JSON.stringify(await measure(make, Number(tenths))));
