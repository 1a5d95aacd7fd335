// Times the comparison of two 24-megapixel 16-bit MIFFs, in the command and in the viewer, against
// ImageMagick's `compare`.
//
// Most of ImageMagick's time is the operating system mapping its memory. When ImageMagick runs
// alone and that memory is already available, it takes about half as long.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureMagicks } from "../scripts/setup/magick.mjs";
import { which } from "../scripts/shell.mjs";
import { FOLDER } from "./cases.mjs";
import { photo, pieceOf } from "./pictures.mjs";
import { MEASURED_COMMAND } from "./pipes.mjs";
import { costOf } from "./process-cost.mjs";
import { median, megabytes, printRow, startTable, times, verdict } from "./report.mjs";
import { photoMiff } from "./synthetic.mjs";
import { settle } from "./viewer.mjs";
import { cpuSoFar, cpuWhenIdle, drop, inViewer } from "./viewer-page.mjs";

const REFERENCE = join(FOLDER, "reference.miff");
const PICTURE = join(FOLDER, "compared.miff");
const ROUNDS = 5;
const GOAL_BYTES = 200e6;
/** Both programs exit with this status when the pictures differ. */
const DIFFERENT = 1;

export async function comparing() {
  const title = "Comparing two 24-megapixel 16-bit MIFFs that differ nearly everywhere";
  startTable(title, "In", "CPU ms", "Faster than `compare` by", "Besides", "Goal");
  const whole = photo(6000);
  writeFileSync(REFERENCE, photoMiff(pieceOf(whole, 0, 0, 6000, 4000), 16));
  writeFileSync(PICTURE, photoMiff(pieceOf(whole, 0, 1, 6000, 4000), 16));
  try {
    const peerCommand = [
      ...(await compareCommand()),
      "-metric",
      "RMSE",
      PICTURE,
      REFERENCE,
      "null:",
    ];
    const ownCommand = [process.execPath, ...MEASURED_COMMAND, "compare", PICTURE, REFERENCE];
    const rounds = [];
    while (rounds.length < ROUNDS)
      rounds.push({
        own: costOf(ownCommand, { expectedStatus: DIFFERENT }),
        peer: costOf(peerCommand, { expectedStatus: DIFFERENT }),
        viewer: await inViewer(costInViewer),
      });

    const peer = median(rounds.map((round) => round.peer.cpuMs));
    const own = median(rounds.map((round) => round.own.cpuMs));
    const peak = Math.max(...rounds.map((round) => round.own.peakBytes));
    const viewer = median(rounds.map((round) => round.viewer.cpuMs));
    const wait = median(rounds.map((round) => round.viewer.wallMs));
    const goal = verdict("1×, under 200 MB", own <= peer && peak < GOAL_BYTES);
    printRow("ImageMagick's `compare`", peer, "", "", "");
    printRow("The command", own, times(peer / own), `${megabytes(peak)} at most`, goal);
    printRow(
      "The viewer",
      viewer,
      times(peer / viewer),
      `figures after ${Math.round(wait)} ms`,
      verdict("1×", viewer <= peer),
    );
  } finally {
    for (const path of [REFERENCE, PICTURE]) rmSync(path, { force: true });
  }
}

async function compareCommand() {
  const [magick = ""] = (await ensureMagicks()).ImageMagick;
  const program = which("compare");
  return program ? [program] : [magick, "compare"];
}

/**
 * Times a comparison in the viewer, from choosing the reference file until the statistics appear.
 * The CPU time is that of all the browser's processes.
 * @param {import("playwright-core").Page} page
 */
async function costInViewer(page) {
  await drop(page, PICTURE);
  await page.waitForSelector(".canvas-holder canvas");
  await page.getByRole("button", { name: "Compare" }).click();
  await settle(page);
  const before = await cpuWhenIdle(page);
  const chooser = page.waitForEvent("filechooser");
  await page.getByRole("button", { name: "Choose a file…" }).click();
  const start = performance.now();
  await (await chooser).setFiles(REFERENCE);
  await page.waitForFunction(() => document.querySelector(".figures strong"));
  const wallMs = performance.now() - start;
  return { wallMs, cpuMs: (await cpuSoFar(page)) - before };
}
