// Whether time grows in step with the file.

import { nodeHost } from "./hosts.mjs";
import { loadPackage } from "./package.mjs";
import { median, printRow, startTable, times, verdict } from "./report.mjs";
import { flatMiff } from "./synthetic.mjs";

const ROUNDS = 7;
const MOST_RATIO = 11;

/** The smaller picture is over 32 MB too: below that, `malloc` reuses pages, which is far cheaper. */
const SERIES = {
  "10 and 100 megapixels": (/** @type {number} */ scale) => flatMiff(4000, 2500 * scale),
  "1,000 and 10,000 frames of 64 × 64": (/** @type {number} */ scale) =>
    Buffer.concat(Array(1000 * scale).fill(flatMiff(64, 64))),
};

export async function scaling() {
  startTable("CPU milliseconds in Node, by size", "MIFF of", "Smaller", "Larger", "Ratio", "Goal");
  const [{ frames }, host] = [await loadPackage(), await nodeHost()];
  /** @param {Uint8Array} file */
  const time = async (file) => {
    await host.take("tidy");
    const start = await host.cpuMs();
    for await (const _ of frames(file));
    return (await host.cpuMs()) - start;
  };
  for (const [title, make] of Object.entries(SERIES)) {
    const [small, large] = [make(1), make(10)];
    await time(large);
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push([await time(small), await time(large)]);
    const smaller = median(rounds.map(([ms = 0]) => ms));
    const larger = median(rounds.map(([, ms = 0]) => ms));
    const goal = verdict(`${MOST_RATIO}×`, larger / smaller <= MOST_RATIO);
    printRow(title, smaller, larger, times(larger / smaller), goal);
  }
}
