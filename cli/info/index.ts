// pixelrelic info

import { DecodeError, frameStatistics, inspect, type Options } from "../../www/lib/node.ts";
import { escaped, safeJson } from "../../www/shared/escaping.ts";
import { isDamage, toProblem } from "../../www/shared/problem.ts";
import { type Command, limitsOf, UsageError } from "../command.ts";
import { gather, type Input, type Opened, open } from "../inputs.ts";
import { explain } from "../problem.ts";
import { Progress } from "../progress.ts";
import { clearStatus, complain, complainOf, print } from "../terminal.ts";
import { type MeasuredFile, report } from "./report.ts";

interface Findings {
  /** Of a damaged file, what can be read. */
  info?: MeasuredFile;
  error?: unknown;
}

export const info: Command = {
  help: `Usage: pixelrelic info [options] FILE...

Explains each file's header and structure, without decoding its pixels.
A FILE may be a folder, or - for standard input.

Options:
  --json         Print an array, with an object for each file
  --stats        Also read the pixels, for the range and mean of each channel
  --no-limits    Lift the limits on what a file may ask for
`,
  flags: {
    json: { type: "boolean" },
    stats: { type: "boolean" },
    "no-limits": { type: "boolean" },
  },

  async run(operands, flags) {
    if (operands.length === 0) throw new UsageError("info needs a file, or - for standard input");
    const inputs = gather(operands);
    const progress = new Progress(inputs.length);
    const isJson = flags.has("json");
    let listed = 0;
    if (isJson) await print("[");
    for (const [index, input] of inputs.entries()) {
      progress.at(index, input.name);
      const { info, error } = await examine(input, { limits: limitsOf(flags) }, flags.has("stats"));
      if (input.isFound && error instanceof DecodeError && error.code === "unknown-format")
        continue;
      if (isJson) {
        const entry = { file: input.name, ...info, error: error && describe(error) };
        await print(`${listed++ > 0 ? "," : ""}\n${safeJson(entry)}`.replaceAll("\n", "\n  "));
      } else if (info) {
        const lines = report(input.name, info).map(escaped);
        await print(`${listed++ > 0 ? "\n" : ""}${lines.join("\n")}\n`);
      }
      if (error) complainOf(input.name, error);
    }
    if (isJson) await print("\n]\n");
    if (listed === 0 && !process.exitCode) complain("no file that pixelrelic reads was found");
    clearStatus();
  },
};

async function examine(
  input: Input,
  options: Options,
  wantsStatistics: boolean,
): Promise<Findings> {
  let source: Opened | undefined;
  let findings: Findings;
  try {
    source = await open(input);
    findings = { info: await inspect(source, options) };
  } catch (error) {
    if (!source || !isDamage(toProblem(error))) return { error };
    const info = await inspect(source, { ...options, partial: true }).catch(() => undefined);
    findings = { info, error };
  }
  if (!wantsStatistics || !findings.info) return findings;
  const error = await measure(source, findings.info, options).catch((error: unknown) => error);
  return { ...findings, error: findings.error ?? error };
}

/** Gives each frame its statistics. Only this reads all the pixels, so it returns any damage to them. */
async function measure(
  source: Opened,
  { frames }: MeasuredFile,
  options: Options,
): Promise<unknown> {
  let damage: unknown;
  for await (const { frame, channels, warnings } of frameStatistics(source, {
    ...options,
    partial: true,
  })) {
    Object.assign(frames[frame] ?? {}, { statistics: channels });
    damage ??= warnings.find(isDamage);
  }
  return damage;
}

function describe(error: unknown): object {
  const { kind = "io", offset, limit } = toProblem(error);
  return { code: kind, message: explain(error), offset, limit };
}
