// Measures the start-up time and the memory of a first decode.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FOLDER, hasPeer } from "./cases.mjs";
import { chromiumHost, timeStep } from "./hosts.mjs";
import { median, megabytes, printRow, startTable, times, verdict } from "./report.mjs";
import { flatMiff } from "./synthetic.mjs";

/** @typedef {"ours" | "peer"} Decoder */

const TINY = "tiny.miff";
const ROUNDS = 7;
/** The jobs that `memory` skips, since it measures only decoding to 8-bit RGBA. */
const OTHER_RESULTS = ["png", "rgba16", "rgba-float"];
const GOALS = { timesFaster: 5, wasmBytes: 16e6, peakFraction: 0.1, peakBytes: 32e6 };

/** @type {(decoder: Decoder, file: string) => import("./fresh-process.mjs").Cost} */
function inFreshProcess(decoder, file) {
  const args = [join(import.meta.dirname, "fresh-process.mjs"), decoder, join(FOLDER, file)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: "utf8" }));
}

/** @type {Record<string, (decoder: Decoder) => Promise<number>>} */
const COLD_STARTS = {
  Node: async (decoder) => inFreshProcess(decoder, TINY).cpuMs,
  async Chromium(decoder) {
    const host = await chromiumHost("ProcessTime");
    await host.take("open", TINY);
    return timeStep(host, "run", decoder).finally(host.close);
  },
};

export async function coldStart() {
  const title = "CPU milliseconds from import to a first picture of 64 × 64";
  startTable(title, "In", "pixelrelic", "magick-wasm", "Faster by", "Goal");
  writeFileSync(join(FOLDER, TINY), flatMiff(64, 64));
  for (const [name, start] of Object.entries(COLD_STARTS)) {
    const rounds = [];
    while (rounds.length < ROUNDS) rounds.push([await start("ours"), await start("peer")]);
    const ours = median(rounds.map(([ms = 0]) => ms));
    const peer = median(rounds.map(([, ms = 0]) => ms));
    const goal = verdict(`${GOALS.timesFaster}× faster`, peer / ours >= GOALS.timesFaster);
    printRow(name, ours, peer, times(peer / ours), goal);
  }
}

/** @param {import("./cases.mjs").Case[]} cases */
export async function memory(cases) {
  const columns = ["Wasm memory", "Peak over input and output", "The same, magick-wasm", "Goals"];
  startTable("Memory in Node", "Input", ...columns);
  for (const benchmark of cases.filter(({ job }) => !OTHER_RESULTS.includes(job ?? ""))) {
    const { wasmBytes, dataBytes, peakBytes } = inFreshProcess("ours", benchmark.file);
    const peer = hasPeer(benchmark) && inFreshProcess("peer", benchmark.file);
    const excess = peakBytes - dataBytes;
    const isMet =
      wasmBytes <= GOALS.wasmBytes && excess <= GOALS.peakFraction * dataBytes + GOALS.peakBytes;
    const theirs = peer ? megabytes(peer.peakBytes - dataBytes) : "";
    const goal = verdict("16 MB; 10% + 32 MB", isMet);
    printRow(benchmark.title, megabytes(wasmBytes), megabytes(excess), theirs, goal);
  }
}
