// Times decoding from a file's bytes to a result. The time is compared with magick-wasm's, and with
// the "floor": the time to just copy that result.

import { readFileSync } from "node:fs";
import { Failure } from "../scripts/shell.mjs";
import { DIGESTS, hasPeer } from "./cases.mjs";
import { HOSTS, timeStep } from "./hosts.mjs";
import { median, printRow, startTable, times, verdict } from "./report.mjs";

/** @typedef {import("./cases.mjs").Case} Case */
/** @typedef {import("./contenders.mjs").Contender} Contender */

const MAX_ROUNDS = 11;
const MIN_ROUNDS = 3;
/** After `MIN_ROUNDS`, a case starts no new round once it has run for this long. */
const TIME_BUDGET_MS = 8000;
/**
 * The maximum mean difference from magick-wasm's pixels, in 8-bit levels. Some difference is
 * expected, since magick-wasm rounds to 8 bits before it converts a colour.
 */
const MAX_DISTANCE = 1.5;

/** @type {(name: keyof typeof HOSTS, cases: Case[]) => Promise<void>} */
export async function speed(name, cases) {
  const columns = ["pixelrelic", "magick-wasm", "Floor", "Faster by", "Of the floor", "Goal"];
  startTable(`CPU milliseconds in ${name}`, "Input", ...columns);
  const host = await HOSTS[name]();
  try {
    for (const benchmark of cases) {
      await check(host, benchmark);
      const sizeRatio = Number(await host.take("sizeRatio"));
      report(benchmark, sizeRatio, await race(host, hasPeer(benchmark) ? ["peer"] : []));
    }
  } finally {
    await host.close();
  }
}

/**
 * Checks each decoder's pixels against the input's digest. An input that needs colour conversion
 * has no digest, so the two decoders must agree with each other instead. This also warms up both
 * decoders.
 * @type {(host: import("./hosts.mjs").Host, benchmark: Case) => Promise<void>}
 */
async function check(host, benchmark) {
  const { file, job, isPeerWrong } = benchmark;
  const expected = JSON.parse(readFileSync(DIGESTS, "utf8"))[file];
  const hasWrongPixels = async () =>
    expected
      ? (await host.take("digest")) !== expected
      : !(Number(await host.take("distance")) <= MAX_DISTANCE);
  await host.take("open", file);
  await host.take("choose", job);
  await host.take("run", "ours");
  await host.take("keep");
  if (await hasWrongPixels()) throw new Failure(`Wrong pixels for ${file}`);
  if (!hasPeer(benchmark)) return;
  await host.take("run", "peer");
  const isWrong = await hasWrongPixels();
  if (isWrong !== Boolean(isPeerWrong)) {
    throw new Failure(`magick-wasm's pixels for ${file} are ${isWrong ? "wrong" : "right now"}`);
  }
}

/**
 * Returns the median times of our decoder, the plain copy ("floor") and the `others`. They take
 * turns, so that a busy machine slows them all equally.
 * @type {(host: import("./hosts.mjs").Host, others: Contender[]) => Promise<number[]>}
 */
async function race(host, others) {
  /** @type {Map<Contender, number[]>} */
  const runs = new Map(/** @type {const} */ (["ours", "floor", ...others]).map((who) => [who, []]));
  const deadline = performance.now() + TIME_BUDGET_MS;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    if (round >= MIN_ROUNDS && performance.now() > deadline) break;
    for (const [contender, durations] of runs)
      durations.push(await timeStep(host, "run", contender));
  }
  return [...runs.values()].map(median);
}

/** @type {(benchmark: Case, sizeRatio: number, medians: number[]) => void} */
function report(benchmark, sizeRatio, [ours = 0, floor = 0, peer]) {
  const { title, timesPeer, timesFloor, timesPeerSize, isPeerWrong } = benchmark;
  const goals = [
    timesPeer && peer && verdict(`${timesPeer}× faster`, peer / ours >= timesPeer),
    timesFloor && verdict(`${timesFloor}× the floor`, ours / floor <= timesFloor),
    timesPeerSize &&
      verdict(`${times(sizeRatio)} its size, of ${timesPeerSize}×`, sizeRatio <= timesPeerSize),
  ];
  const theirs = peer ? `${Math.round(peer)}${isPeerWrong ? ", wrong pixels" : ""}` : "";
  const ratios = [peer ? times(peer / ours) : "", times(ours / floor)];
  printRow(title, ours, theirs, floor, ...ratios, goals.filter(Boolean).join("; "));
}
