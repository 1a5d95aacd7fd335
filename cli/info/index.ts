// pixelrelic info

import { DecodeError } from "../../www/lib/node.ts";
import { escaped, safeJson } from "../../www/shared/escaping.ts";
import { toProblem } from "../../www/shared/problem.ts";
import { counted } from "../../www/shared/wording.ts";
import { type Command, limitsOf, UsageError } from "../command.ts";
import { gather } from "../inputs.ts";
import { explain } from "../problem.ts";
import { Progress } from "../progress.ts";
import { clearStatus, complain, complainOf, print, printAll } from "../terminal.ts";
import { aligned, briefCells } from "./brief.ts";
import { type Examination, examine, type Findings } from "./examine.ts";
import { LiveReport } from "./live-report.ts";
import { report } from "./report.ts";

export const info: Command = {
  help: `Usage: pixelrelic info [options] FILE...

Explains each file's header and structure, without decoding its pixels.
A FILE may be a folder, or - for standard input.

Options:
  --brief        Print one line for each file: format, size, channels, frames, and
                 damage, for which it reads the pixels too
  --json         Print an array, with an object for each file
  --stats        Also read the pixels, for the range and mean of each channel
  --no-limits    Lift the limits on what a file may ask for
`,
  flags: {
    brief: { type: "boolean" },
    json: { type: "boolean" },
    stats: { type: "boolean" },
    "no-limits": { type: "boolean" },
  },

  async run(operands, flags) {
    if (operands.length === 0) throw new UsageError("info needs a file, or - for standard input");
    const [isBrief, isJson] = [flags.has("brief"), flags.has("json")];
    if (isBrief && isJson) throw new UsageError("--brief and --json cannot be combined");
    const inputs = gather(operands);
    const progress = new Progress(inputs.length);
    const style = isBrief ? inBrief() : isJson ? await asJson() : inFull();
    const examination: Examination = {
      limits: limitsOf(flags),
      pixels: isBrief ? "damage" : flags.has("stats") ? "statistics" : undefined,
    };
    let found = 0;
    for (const [index, input] of inputs.entries()) {
      progress.at(index, input.name);
      const live = style.live?.(input.name);
      const findings = await examine(input, { ...examination, live });
      const { error } = findings;
      if (input.isFound && error instanceof DecodeError && error.code === "unknown-format")
        continue;
      found++;
      await style.add(input.name, findings, live);
    }
    await style.end?.();
    if (found === 0 && !process.exitCode) complain("no file that pixelrelic reads was found");
    clearStatus();
  },
};

/** A way to tell of the files, their failures included. */
interface Style {
  live?(name: string): LiveReport;
  add(name: string, findings: Findings, live?: LiveReport): Promise<void>;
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
      const entry = { file: name, ...info, error: error && describe(error) };
      await printAll(jsonOf(entry, comma));
      comma = ",";
      if (error) complainOf(name, error);
    },
    end: () => print("\n]\n"),
  };
}

function inBrief(): Style {
  const rows: string[][] = [];
  let failures = 0;
  return {
    async add(name, findings) {
      rows.push(briefCells(name, findings));
      if (findings.error) failures++;
    },
    async end() {
      await print(aligned(rows));
      if (failures > 0) complain(`${counted(failures, "file")} could not be read in full`);
    },
  };
}

function* inLines(opening: string, lines: Iterable<string>): Generator<string> {
  yield opening;
  for (const line of lines) yield `${escaped(line)}\n`;
}

/** An item of the array, a frame at a time. */
function* jsonOf(entry: { frames?: unknown[] }, comma: string): Generator<string> {
  const indented = (value: unknown, depth: number) =>
    `\n${safeJson(value)}`.replaceAll("\n", `\n${"  ".repeat(depth)}`);
  const { frames = [] } = entry;
  if (frames.length === 0) return yield comma + indented(entry, 1);
  // Inside a string, these quotes would be escaped.
  const [before, after] = indented({ ...entry, frames: [] }, 1).split('"frames": []');
  yield `${comma}${before}"frames": [`;
  for (const [index, frame] of frames.entries()) yield (index > 0 ? "," : "") + indented(frame, 3);
  yield `\n    ]${after}`;
}

function describe(error: unknown): object {
  const { kind = "io", offset, limit } = toProblem(error);
  return { code: kind, message: explain(error), offset, limit };
}
