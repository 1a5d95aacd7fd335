// The result of comparing one pair of files, as text and as JSON.

import type { Comparison, Point } from "../../www/lib/index.ts";
import { escaped } from "../../www/shared/escaping.ts";
import { counted, dimensions, grouped, significant } from "../../www/shared/wording.ts";
import type { ErrorRecord } from "../problem.ts";

/**
 * The result for one pair of files, as `--json` prints it. If only one folder has the file, `a` or
 * `b` is left out.
 */
export interface PairOutcome extends Partial<Omit<Comparison, "diff">> {
  a?: string;
  b?: string;
  verdict: "same" | "different" | "trouble";
  /** The difference picture that was written, and the factor that amplifies its differences. */
  diff?: { file: string; frame: number; gain: number };
  error?: ErrorRecord & { file: string };
}

/** How many pixels may differ: a number of them, or a percentage. */
export type Allowance = { count: number } | { percent: number };

/**
 * Returns the verdict on a comparison. The allowance never excuses a different size, a different
 * frame count, or a difference that involves NaN or infinity.
 */
export function verdictOf(
  { sameSize, notFinite, differing, pixels }: Comparison,
  allowance: Allowance,
): PairOutcome["verdict"] {
  const isAllowed =
    "count" in allowance
      ? differing <= allowance.count
      : (100 * differing) / pixels <= allowance.percent;
  return sameSize && !notFinite && isAllowed ? "same" : "different";
}

/** Whether the two files agree in every pixel, without any tolerance or allowance. */
export function isExact({ verdict, largest }: PairOutcome): boolean {
  return verdict === "same" && largest === 0;
}

/**
 * Formats an outcome as a headline and indented details. Returns an empty string if the comparison
 * failed, since failures are reported on standard error.
 */
export function textOf(outcome: PairOutcome, isOneFrame: boolean): string {
  const { a, b, verdict, diff } = outcome;
  if (verdict === "trouble") return "";
  if (a === undefined || b === undefined)
    return `${escaped(`${a ?? b} has no single counterpart in the other folder`)}\n`;
  const details = [...differencesOf(outcome, isOneFrame)];
  if (diff && !isExact(outcome))
    details.push(`${diff.file} shows the difference, multiplied by ${significant(diff.gain)}`);
  const lines = [`${a} and ${b} ${relationOf(outcome)}`, ...details.map((line) => `  ${line}`)];
  return lines.map((line) => `${escaped(line)}\n`).join("");
}

function relationOf(outcome: PairOutcome): string {
  if (outcome.verdict === "different") return "differ";
  return isExact(outcome) ? "are the same" : "match within the tolerance";
}

function* differencesOf(outcome: PairOutcome, isOneFrame: boolean): Generator<string> {
  const { frameCounts: [framesOfA, framesOfB] = [1, 1], sizeMismatch, notFinite, at } = outcome;
  const { pixels = 0, differing = 0, largest = 0, rmse = 0, psnr = Infinity } = outcome;
  const inFrame = (frame = 0) => (Math.max(framesOfA, framesOfB) > 1 ? ` in frame ${frame}` : "");
  const place = ({ x, y }: Point, frame?: number) => `${x},${y}${inFrame(frame)}`;

  if (framesOfA !== framesOfB && !isOneFrame)
    yield `the number of frames differs: ${grouped(framesOfA)} and ${grouped(framesOfB)}`;
  if (sizeMismatch) {
    const { frame, a, b } = sizeMismatch;
    yield `the size differs${inFrame(frame)}: ${dimensions(a)} and ${dimensions(b)}`;
  }
  if (isExact(outcome)) return;
  const scope = outcome.sameSize ? "" : " that both have";
  const percentage =
    differing > 0 ? ` (${Number(((100 * differing) / pixels).toPrecision(3))}%)` : "";
  yield `differing pixels: ${grouped(differing)} of ${grouped(pixels)}${scope}${percentage}`;
  if (notFinite)
    yield `NaN or infinity differs in ${counted(notFinite.count, "pixel")}, first at ${place(notFinite.at, notFinite.frame)}`;
  if (!at) return;
  yield `largest difference: ${significant(largest)} at ${place(at, outcome.frame)}`;
  yield `RMSE: ${significant(rmse)}; PSNR: ${significant(psnr)} dB`;
}
