// Checks that decoding time grows linearly with the size of the file.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER } from "./cases.mjs";
import { nodeHost, timeStep } from "./hosts.mjs";
import { median, printRow, startTable, times, verdict } from "./report.mjs";
import { flatMiff } from "./synthetic.mjs";

const SCRATCH = "scaled.miff";
const WARM_UPS = 2;
const ROUNDS = 7;
const MAX_RATIO = 11;

/**
 * The files to time, each at two sizes. Even the smaller picture must decode to over 32 MB. Below
 * that size `malloc` reuses memory pages, which is far cheaper and would skew the ratio of the two
 * times.
 */
const SERIES = {
  "10 and 100 megapixels": (/** @type {number} */ scale) => flatMiff(4000, 2500 * scale),
  "1,000 and 10,000 frames of 64 × 64": (/** @type {number} */ scale) =>
    Buffer.concat(Array(1000 * scale).fill(flatMiff(64, 64))),
};

export async function scaling() {
  startTable("CPU milliseconds in Node, by size", "MIFF of", "Smaller", "Larger", "Ratio", "Goal");
  const host = await nodeHost();
  /** @param {Uint8Array} file */
  const time = async (file) => {
    writeFileSync(join(FOLDER, SCRATCH), file);
    await host.take("open", SCRATCH);
    rmSync(join(FOLDER, SCRATCH));
    const durations = [];
    while (durations.length < WARM_UPS + ROUNDS)
      durations.push(await timeStep(host, "runAllFrames"));
    return median(durations.slice(WARM_UPS));
  };
  for (const [title, make] of Object.entries(SERIES)) {
    const larger = await time(make(10));
    const smaller = await time(make(1));
    const goal = verdict(`${MAX_RATIO}×`, larger / smaller <= MAX_RATIO);
    printRow(title, smaller, larger, times(larger / smaller), goal);
  }
  await host.close();
}
