// Measures the command's peak memory on inputs too large to hold in memory: long pipes, and gzip
// files with huge content.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { gzipSync } from "node:zlib";
import { root } from "../scripts/shell.mjs";
import { megabytes, printRow, startTable, times, verdict } from "./report.mjs";
import { flatMiff, miffHeader } from "./synthetic.mjs";

const GOAL_BYTES = 200e6;
const GOAL = "under 200 MB";
const REPORT_PEAK = `import { writeSync } from "node:fs";
  process.on("exit", () => writeSync(3, String(1024 * process.resourceUsage().maxRSS)));`;
/**
 * Node's arguments to run the command so that it writes its peak memory, in bytes, to file
 * descriptor 3 on exit.
 */
export const MEASURED_COMMAND = [
  "--import",
  `data:text/javascript,${encodeURIComponent(REPORT_PEAK)}`,
  join(root, "dist", "cli", "main.cjs"),
];

/**
 * Runs the command in `folder`, with `chunks` as its standard input, and returns its peak memory.
 * @param {string} folder
 * @param {string} args
 * @param {number} status The exit status that it must end with.
 * @param {Uint8Array[]} chunks
 */
async function peakOf(folder, args, status, chunks = []) {
  const child = spawn(process.execPath, [...MEASURED_COMMAND, ...args.split(" ")], {
    cwd: folder,
    stdio: ["pipe", "ignore", "ignore", "pipe"],
  });
  const [stdin, , , report] = child.stdio;
  const peak = text(/** @type {import("node:stream").Readable} */ (report));
  // The command may stop reading early, so an error in writing to it is ignored.
  if (stdin) pipeline(chunks, stdin).catch(() => {});
  const [code] = await once(child, "close");
  if (code !== status) throw new Error(`pixelrelic ${args} ended with status ${code}`);
  return Number(await peak);
}

export async function pipes() {
  startTable(
    "Peak memory of the command",
    "Command",
    "Input",
    "Peak",
    "To one frame in a file",
    "Goal",
  );
  const folder = mkdtempSync(join(tmpdir(), "pixelrelic-"));
  const frame = flatMiff(1000, 1000);
  const zeros = gzipSync(Buffer.alloc(10e6));
  const bomb = [gzipSync(miffHeader(30_000, 30_000)), ...Array(270).fill(zeros)];
  writeFileSync(join(folder, "one.miff"), frame);
  writeFileSync(join(folder, "large.gz"), Buffer.concat(bomb));
  writeFileSync(join(folder, "long.gz"), Buffer.concat(Array(300).fill(gzipSync(frame))));

  /** @type {(args: string, input: string, status: number, chunks?: Uint8Array[]) => Promise<void>} */
  const report = async (args, input, status, chunks) => {
    const forOne = args.startsWith("info")
      ? args.replace(/ (-|\S+\.gz)( |$)/, " one.miff$2")
      : "convert -f one.miff x.png";
    const peak = await peakOf(folder, args, status, chunks);
    const baseline = await peakOf(folder, forOne, 0);
    printRow(
      `\`${args}\``,
      input,
      megabytes(peak),
      times(peak / baseline),
      verdict(GOAL, peak < GOAL_BYTES),
    );
  };
  try {
    for (const count of [200, 2000]) {
      const commands = [
        `convert -f - x.png --frame ${count - 1}`,
        "convert -f - x.png",
        "info -",
        "info - --brief",
        "info - --stats",
      ];
      for (const args of commands)
        await report(args, `${count} frames of 3 MB`, 0, Array(count).fill(frame));
    }
    await report("convert -f large.gz x.png", "2.7 GB in gzip, past `maxPixels`", 1);
    await report("convert -f long.gz x.png", "300 frames of 3 MB in gzip", 0);
    await report("info long.gz", "300 frames of 3 MB in gzip", 0);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
