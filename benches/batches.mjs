// Measures the command's wall-clock time, on one small file and on folders of files.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { ensureMagicks } from "../scripts/setup/magick.mjs";
import { Failure, root, which } from "../scripts/shell.mjs";
import { FOLDER } from "./cases.mjs";
import { photo, pieceOf } from "./pictures.mjs";
import { mediansInTurn, printRow, startTable, times, verdict } from "./report.mjs";
import { photoMiff } from "./synthetic.mjs";

const INPUTS = join(FOLDER, "batch");
const OUTPUTS = join(FOLDER, "batch-out");
const PROGRAM = [process.execPath, join(root, "dist", "cli", "main.cjs")];
const COMMAND = [...PROGRAM, "convert", "-q", INPUTS, OUTPUTS];
/**
 * Unsets `NODE_EXTRA_CA_CERTS`. Loading extra certificates would slow the start of every Node
 * process, and so make our start-up time look closer to that of `node -e 0` than it is.
 */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
const ROUNDS = 5;
const START_UP_ROUNDS = 31;

export async function batches() {
  const whole = photo(3000);
  try {
    const [name = ""] = writeInputs(1, () => pieceOf(whole, 0, 0, 70, 46));
    startUp(join(INPUTS, name));
    startTable("Seconds to convert a folder to PNG", "Files", "Time", "Peer", "Faster by", "Goal");
    const small = writeInputs(2000, (index) => pieceOf(whole, index, index, 70, 46));
    const mogrify = [...(await mogrifyCommand()), "-path", OUTPUTS, "-format", "png", ...small];
    race("2,000 of 70 × 46, against `mogrify`", COMMAND, mogrify, 1.5);
    writeInputs(20, (index) => pieceOf(whole, 0, 50 * index, 3000, 2000));
    const withJobs = (/** @type {number} */ jobs) => [...COMMAND, "--jobs", `${jobs}`];
    if (availableParallelism() < 2) return printRow("There is only one core.", "", "", "", "");
    race("20 of 6 megapixels, two jobs against one", withJobs(2), withJobs(1), 1.7);
  } finally {
    for (const folder of [INPUTS, OUTPUTS]) rmSync(folder, { recursive: true, force: true });
  }
}

/** @param {string} file */
function startUp(file) {
  const columns = ["Time", "`node -e 0`", "Ratio", "Goal"];
  startTable("Milliseconds of the command on one file of 70 × 46", "Command", ...columns);
  const commands = { info: [file], convert: [file, join(OUTPUTS, "one.png")] };
  for (const [name, operands] of Object.entries(commands)) {
    const rivals = [
      [...PROGRAM, name, ...operands],
      [process.execPath, "-e", "0"],
    ];
    const [own = 0, bare = 0] = mediansInTurn(rivals, START_UP_ROUNDS, milliseconds);
    printRow(`\`${name}\``, own, bare, times(own / bare), verdict("2×", own / bare <= 2));
  }
}

async function mogrifyCommand() {
  const [magick = ""] = (await ensureMagicks()).ImageMagick;
  const program = which("mogrify");
  return program ? [program] : [magick, "mogrify"];
}

/**
 * Replaces the input files with `count` new ones, and returns their names.
 * @type {(count: number, picture: (index: number) => import("./pictures.mjs").Pixels) => string[]}
 */
function writeInputs(count, picture) {
  empty(INPUTS);
  return Array.from({ length: count }, (_, index) => {
    writeFileSync(join(INPUTS, `${index}.miff`), photoMiff(picture(index)));
    return `${index}.miff`;
  });
}

/** @type {(title: string, command: string[], peer: string[], goal: number) => void} */
function race(title, command, peer, goal) {
  const [ours = 0, theirs = 0] = mediansInTurn([command, peer], ROUNDS, secondsForAll);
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
function milliseconds([program = "", ...args]) {
  empty(OUTPUTS);
  const start = performance.now();
  execFileSync(program, args, { cwd: INPUTS, env: ENVIRONMENT });
  return performance.now() - start;
}

/** @param {string[]} command */
function secondsForAll(command) {
  const duration = milliseconds(command);
  if (readdirSync(OUTPUTS).length !== readdirSync(INPUTS).length) {
    throw new Failure(`${command[0]} has not converted every file`);
  }
  return duration / 1000;
}

/** @param {string} folder */
function empty(folder) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
}
