// The command on many files: the time from its start to its end.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { ensureMagicks } from "../scripts/setup/magick.mjs";
import { Failure, root, which } from "../scripts/shell.mjs";
import { FOLDER } from "./cases.mjs";
import { photo, pieceOf } from "./pictures.mjs";
import { median, printRow, startTable, times, verdict } from "./report.mjs";
import { photoMiff } from "./synthetic.mjs";

const [INPUTS, OUTPUTS] = [join(FOLDER, "batch"), join(FOLDER, "batch-out")];
const COMMAND = [process.execPath, join(root, "dist", "cli.js"), "convert", "-q", INPUTS, OUTPUTS];
const ROUNDS = 3;

export async function batches() {
  startTable("Seconds to convert a folder to PNG", "Files", "Time", "Peer", "Faster by", "Goal");
  const whole = photo(3000);
  try {
    const small = fill(2000, (index) => pieceOf(whole, index, index, 70, 46));
    const mogrify = [...(await mogrifyCommand()), "-path", OUTPUTS, "-format", "png", ...small];
    race("2,000 of 70 × 46, against `mogrify`", COMMAND, mogrify, 1.5);
    fill(20, (index) => pieceOf(whole, 0, 50 * index, 3000, 2000));
    const withJobs = (/** @type {number} */ jobs) => [...COMMAND, "--jobs", `${jobs}`];
    if (availableParallelism() < 2) return printRow("There is only one core.", "", "", "", "");
    race("20 of 6 megapixels, two jobs against one", withJobs(2), withJobs(1), 1.7);
  } finally {
    for (const folder of [INPUTS, OUTPUTS]) rmSync(folder, { recursive: true, force: true });
  }
}

async function mogrifyCommand() {
  const [magick = ""] = (await ensureMagicks()).ImageMagick;
  const program = which("mogrify");
  return program ? [program] : [magick, "mogrify"];
}

/**
 * Returns the names of the files.
 * @type {(count: number, picture: (index: number) => import("./pictures.mjs").Pixels) => string[]}
 */
function fill(count, picture) {
  empty(INPUTS);
  return Array.from({ length: count }, (_, index) => {
    writeFileSync(join(INPUTS, `${index}.miff`), photoMiff(picture(index)));
    return `${index}.miff`;
  });
}

/** @type {(title: string, command: string[], peer: string[], goal: number) => void} */
function race(title, command, peer, goal) {
  const rounds = Array.from({ length: ROUNDS }, () => [seconds(command), seconds(peer)]);
  const [ours = 0, theirs = 0] = [0, 1].map((at) => median(rounds.map((round) => round[at] ?? 0)));
  const isMet = theirs / ours >= goal;
  printRow(
    title,
    ours.toFixed(2),
    theirs.toFixed(2),
    times(theirs / ours),
    verdict(`${goal}×`, isMet),
  );
}

/** @param {string[]} command */
function seconds([program = "", ...args]) {
  empty(OUTPUTS);
  const start = performance.now();
  execFileSync(program, args, { cwd: INPUTS });
  const span = performance.now() - start;
  if (readdirSync(OUTPUTS).length !== readdirSync(INPUTS).length) {
    throw new Failure(`${program} has not converted every file`);
  }
  return span / 1000;
}

/** @param {string} folder */
function empty(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}
