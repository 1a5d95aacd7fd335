// pixelrelic compare

import { join } from "node:path";
import { safeJson } from "../../www/shared/escaping.ts";
import { counted, grouped } from "../../www/shared/wording.ts";
import { type Flags, limitsOf, type Subcommand, UsageError, wholeNumber } from "../command.ts";
import { FileWriter } from "../file-writer.ts";
import { gather, type Input, isFolder, STDIO_OPERAND } from "../inputs.ts";
import { withParentsResolved } from "../paths.ts";
import { errorRecordOf } from "../problem.ts";
import { BatchProgress } from "../progress.ts";
import { clearStatus, complain, complainOf, print, say } from "../terminal.ts";
import { paired, picturesIn } from "./folders.ts";
import { type Allowance, isExact, type PairOutcome, textOf } from "./outcome.ts";
import { comparePair, type PairSettings } from "./pair.ts";

/** The exit statuses, which are the same as those of `cmp`. */
const STATUS = { same: 0, different: 1, trouble: 2 };
const DECIMAL = /^(\d+\.?\d*|\.\d+)(e-?\d+)?$/i;

interface CompareRequest extends Omit<PairSettings, "writer"> {
  /** The file or the folder that `--diff` names. */
  diff: string | undefined;
  isJson: boolean;
}

export const compare: Subcommand = {
  help: `Usage: pixelrelic compare [options] A B

Compares the pixels of two files at their full precision, frame by frame. Either may
be a PNG, or - for standard input. Two folders are compared by relative path,
ignoring the file extension.

Options:
  --tolerance T     Let a channel differ by this fraction of its range: 0.004, 1/255
                    or 0.4% (the default is 0)
  --allow N         Let N pixels differ by more than the tolerance, or N% of them
  --diff OUT.png    Write the amplified difference, replacing any such file; for two
                    folders, OUT is a folder
  --frame N         Compare only frame N, counted from 0
  --srgb            Compare sRGB colours instead of stored samples
  --json            Print the result as JSON
  --no-limits       Lift the limits on memory and work (for trusted files only)

Exit status: 0 for the same, 1 for different, 2 for trouble, such as a damaged file.
No tolerance covers a different size, a difference by NaN or infinity, or (without
--frame) a different number of frames.

Examples:
  pixelrelic compare expected.png render.miff --tolerance 1/255 --diff diff.png
  pixelrelic compare expected/ renders/ --allow 0.1%
`,
  flags: {
    tolerance: { type: "string" },
    allow: { type: "string" },
    diff: { type: "string" },
    frame: { type: "string" },
    srgb: { type: "boolean" },
    json: { type: "boolean" },
    "no-limits": { type: "boolean" },
  },

  async run(operands, flags) {
    const [a, b] = operands;
    if (a === undefined || b === undefined || operands.length > 2)
      throw new UsageError("compare needs two files, or two folders");
    if (a === STDIO_OPERAND && b === STDIO_OPERAND)
      throw new UsageError("standard input can be read only once");
    const request = requestOf(flags);
    // Start with the status for trouble, so that a command that ends early does not seem to have
    // reached a verdict.
    process.exitCode = STATUS.trouble;
    const compareOperands = isFolder(a) || isFolder(b) ? compareFolders : compareFiles;
    process.exitCode = STATUS[await compareOperands(a, b, request)];
  },
};

async function compareFiles(
  a: string,
  b: string,
  request: CompareRequest,
): Promise<PairOutcome["verdict"]> {
  const inputs = [...gather([a]), ...gather([b])] as [Input, Input];
  const settings = { ...request, writer: diffWriter(inputs) };
  const diffTarget = request.diff ? { path: request.diff, isAlwaysWritten: true } : undefined;
  const outcome = await comparePair(...inputs, settings, diffTarget);
  await print(
    request.isJson
      ? `${safeJson(outcome)}\n`
      : textOf(outcome, request.options.frame !== undefined),
  );
  return outcome.verdict;
}

async function compareFolders(
  a: string,
  b: string,
  request: CompareRequest,
): Promise<PairOutcome["verdict"]> {
  const nonFolder = [a, b].find((name) => !isFolder(name));
  if (nonFolder !== undefined)
    throw new UsageError(
      `a folder can be compared only with a folder, and there is no folder "${nonFolder}"`,
    );
  const outcomes: PairOutcome[] = [];
  const onFailure = (side: "a" | "b") => (file: string, error: unknown) => {
    complainOf(file, error);
    outcomes.push({ [side]: file, verdict: "trouble", error: { file, ...errorRecordOf(error) } });
  };
  const inA = await picturesIn(a, onFailure("a"));
  const inB = await picturesIn(b, onFailure("b"));
  const pairs = paired(inA.pictures, inB.pictures);
  const settings = { ...request, writer: diffWriter([...inA.pictures, ...inB.pictures]) };
  const diffTargetOf = ({ pathParts }: Input) =>
    request.diff
      ? { path: `${join(request.diff, ...pathParts)}.png`, isAlwaysWritten: false }
      : undefined;

  const progress = new BatchProgress(pairs.length);
  for (const [index, pair] of pairs.entries()) {
    progress.at(index, (pair.a ?? pair.b).name);
    const outcome: PairOutcome =
      pair.a && pair.b
        ? await comparePair(pair.a, pair.b, settings, diffTargetOf(pair.a))
        : { a: pair.a?.name, b: pair.b?.name, verdict: "different" };
    outcomes.push(outcome);
    if (!request.isJson && !isExact(outcome))
      await print(textOf(outcome, request.options.frame !== undefined));
  }
  clearStatus();
  if (request.isJson) await print(`${safeJson(outcomes)}\n`);
  if (outcomes.length === 0) {
    complain("no picture was found in either folder");
    return "trouble";
  }
  say(summaryOf(outcomes, inA.skippedCount + inB.skippedCount));
  const has = (wanted: PairOutcome["verdict"]) =>
    outcomes.some(({ verdict }) => verdict === wanted);
  return has("trouble") ? "trouble" : has("different") ? "different" : "same";
}

/** Returns a writer that may replace an earlier run's difference picture, but never an input. */
function diffWriter(inputs: Input[]): FileWriter {
  return new FileWriter(true, inputs);
}

function summaryOf(outcomes: PairOutcome[], skippedCount: number): string {
  const pairs = outcomes.filter(({ a, b }) => a !== undefined && b !== undefined);
  const countOf = (among: PairOutcome[], wanted: PairOutcome["verdict"]) =>
    among.filter(({ verdict }) => verdict === wanted).length;
  const different = countOf(pairs, "different");
  const unpaired = countOf(outcomes, "different") - different;
  const trouble = countOf(outcomes, "trouble");
  const parts = [
    `${counted(countOf(pairs, "same"), "pair")} the same`,
    different > 0 && `${grouped(different)} different`,
    trouble > 0 && `${grouped(trouble)} could not be compared`,
    unpaired > 0 && `${counted(unpaired, "file")} in only one folder`,
    skippedCount > 0 && `skipped ${counted(skippedCount, "other file")}`,
  ];
  return `${parts.filter(Boolean).join("; ")}.`;
}

function requestOf(flags: Flags): CompareRequest {
  const givenFrame = flags.get("frame");
  const frame = givenFrame === undefined ? undefined : wholeNumber(givenFrame);
  if (givenFrame !== undefined && frame === undefined)
    throw new UsageError(`--frame takes a number from 0, not "${givenFrame}"`);
  const diff = flags.get("diff");
  if (diff === "" || diff === STDIO_OPERAND)
    throw new UsageError("--diff needs the name of a file");
  const tolerance = toleranceOf(flags.get("tolerance") ?? "0");
  return {
    options: { tolerance, frame, srgb: flags.has("srgb"), limits: limitsOf(flags) },
    allowance: allowanceOf(flags.get("allow") ?? "0"),
    diff: diff && withParentsResolved(diff),
    isJson: flags.has("json"),
  };
}

function toleranceOf(text: string): number {
  const [numerator = "", denominator = "1", ...rest] = text.replace(/%$/, "/100").split("/");
  const tolerance = decimal(numerator) / decimal(denominator);
  if (rest.length === 0 && tolerance <= 1) return tolerance;
  throw new UsageError(
    `--tolerance takes a fraction from 0 to 1, such as 0.004, 1/255 or 0.4%, not "${text}"`,
  );
}

function allowanceOf(text: string): Allowance {
  const count = wholeNumber(text);
  if (count !== undefined) return { count };
  const percent = text.endsWith("%") ? decimal(text.slice(0, -1)) : Number.NaN;
  if (percent <= 100) return { percent };
  throw new UsageError(
    `--allow takes a number of pixels, or a percentage such as 0.1%, not "${text}"`,
  );
}

/** Parses an unsigned decimal number. Returns NaN for any other text. */
function decimal(text: string): number {
  return DECIMAL.test(text) ? Number(text) : Number.NaN;
}
