// pixelrelic info

import { escaped, safeJson } from "../../www/shared/escaping.ts";
import { toProblem } from "../../www/shared/problem.ts";
import { limitsOf, type Subcommand, UsageError } from "../command.ts";
import { gather, type Input } from "../inputs.ts";
import { errorRecordOf } from "../problem.ts";
import { withProgress } from "../progress.ts";
import { subfontsOf } from "../subfonts.ts";
import { clearStatus, complain, complainOf, print, printAll, say, warnOf } from "../terminal.ts";
import { printBriefly } from "./brief.ts";
import { type Examination, type Examined, examine } from "./examine.ts";
import { LiveReport } from "./live-report.ts";
import { report } from "./report.ts";

export const info: Subcommand = {
  help: `Usage: pixelrelic info [options] FILE...

Explains each file's header and structure, without decoding its pixels.
A FILE may be a folder, or - for standard input.

Options:
  --brief        Read every pixel, and print one line for each file: its format, size,
                 channels, frames and any damage
  --json         Print an array, with an object for each file
  --strict       With --brief, also fail a file that has a warning, or that has an
                 extension such as .miff but is not recognised
  --stats        Also read the pixels, for the range and mean of each channel
  --no-limits    Lift the limits on memory and work (for trusted files only)
`,
  flags: {
    brief: { type: "boolean" },
    json: { type: "boolean" },
    strict: { type: "boolean" },
    stats: { type: "boolean" },
    "no-limits": { type: "boolean" },
  },

  async run(operands, flags) {
    if (operands.length === 0) throw new UsageError("info needs a file, or - for standard input");
    const isBrief = flags.has("brief");
    const isJson = flags.has("json");
    const hasStatistics = flags.has("stats");
    const isStrict = flags.has("strict");
    if (isStrict && !isBrief)
      throw new UsageError("--strict needs --brief, which reads every pixel");
    if (isBrief && hasStatistics) say("pixelrelic: warning: --stats has no effect with --brief");
    const limits = limitsOf(flags);
    const count = isBrief
      ? await printBriefly(operands, { limits, isJson, isStrict })
      : await printInDetail(
          gather(operands),
          { limits, hasStatistics },
          isJson ? await asJson() : inFull(),
        );
    if (count === 0 && !process.exitCode) complain("no file that pixelrelic reads was found");
    clearStatus();
  },
};

/** Prints the details of each input, and returns how many files were described. */
async function printInDetail(
  inputs: Input[],
  examination: Examination,
  style: Style,
): Promise<number> {
  let count = 0;
  for (const input of withProgress(inputs)) {
    const live = style.live?.(input.name);
    const examined = await examine(input, { ...examination, live });
    if (input.isFromFolder && toProblem(examined.error).kind === "unknown-format") continue;
    count++;
    await style.add(input.name, examined, live);
    const font = examined.info?.font;
    const warning = font && (await subfontsOf(input, font))?.warning;
    if (warning) warnOf(input.name, warning);
  }
  await style.end?.();
  return count;
}

/** An output style (text or JSON) for the files' details and failures. */
interface Style {
  live?(name: string): LiveReport;
  add(name: string, examined: Examined, live?: LiveReport): Promise<void>;
  end?(): Promise<void>;
}

function inFull(): Style {
  let gap = "";
  return {
    live: (name) => new LiveReport(name, gap),
    async add(name, { info, error }, live) {
      const wasLive = await live?.finish(info);
      if (info && !wasLive) await printAll(inLines(gap, report(name, info)));
      if (info || wasLive) gap = "\n";
      if (error) complainOf(name, error);
    },
  };
}

async function asJson(): Promise<Style> {
  let comma = "";
  await print("[");
  return {
    async add(name, { info, error }) {
      const entry = { file: name, ...info, error: error && errorRecordOf(error) };
      await printAll(jsonOf(entry, comma));
      comma = ",";
      if (error) complainOf(name, error);
    },
    end: () => print("\n]\n"),
  };
}

/** Yields `opening`, and then each line escaped and with a newline. */
function* inLines(opening: string, lines: Iterable<string>): Generator<string> {
  yield opening;
  for (const line of lines) yield `${escaped(line)}\n`;
}

/** Yields the JSON for one file in pieces, a frame at a time, so that no single string is huge. */
function* jsonOf(entry: { frames?: unknown[] }, comma: string): Generator<string> {
  const indented = (value: unknown, depth: number) =>
    `\n${safeJson(value)}`.replaceAll("\n", `\n${"  ".repeat(depth)}`);
  const { frames = [] } = entry;
  if (frames.length === 0) return yield comma + indented(entry, 1);
  // Split at the empty frame list. The same text cannot occur inside a JSON string, where its
  // quotes would be escaped.
  const [before, after] = indented({ ...entry, frames: [] }, 1).split('"frames": []');
  yield `${comma}${before}"frames": [`;
  for (const [index, frame] of frames.entries()) yield (index > 0 ? "," : "") + indented(frame, 3);
  yield `\n    ]${after}`;
}
