import { DecodeError } from "./error.ts";
import { increasingOnly } from "./frame.ts";
import type { Format, Warning } from "./info.ts";
import { Session } from "./session.ts";
import type { Options, Source } from "./types.ts";
import { loadDecoders } from "./wasm/modules.ts";
import type { Findings } from "./wasm/values.ts";

/**
 * The overall result of `check`.
 *
 * - `sound`: nothing is wrong with the file.
 * - `warnings`: every pixel can be read, but something is irregular, ignored or guessed.
 * - `damaged`: the file is truncated or corrupt, in any frame or in its wrapper.
 * - `unchecked`: no damage was found, but part of the file is unsupported or exceeds a limit.
 * - `unknown`: the file is in none of the formats that pixelrelic reads.
 */
export type Condition = "sound" | "warnings" | "damaged" | "unchecked" | "unknown";

/** The result of `check`. */
export interface CheckResult {
  /** The file's format, or `undefined` if it could not be opened in any format. */
  format: Format | undefined;
  /** The file's condition, which the most serious problem decides. */
  condition: Condition;
  /**
   * The problems that were found, up to 100 of each `kind`. If there are more, a last entry counts
   * them. An exceeded limit has the kind `ignored`, and its name in `limit`.
   */
  problems: (Warning & Pick<DecodeError, "limit">)[];
}

/** The options of `check`. `onProgress` counts bytes, as it does for `inspect`. */
export interface CheckOptions extends Pick<Options, "limits" | "icc" | "signal" | "onProgress"> {
  /**
   * Called once the file has been read, with the facts that the gallery and the command display.
   * @internal
   */
  onFindings?: (findings: Findings) => void;
}

/**
 * Checks a file for damage by reading every pixel of every frame, in constant memory.
 *
 * Problems with the file's content are returned in the result. The call rejects only if the source
 * cannot be read, an option is invalid, or `options.signal` aborts.
 *
 * @example
 * const { condition, problems } = await check(file);
 * if (condition !== "sound") console.warn(problems[0].message);
 */
export async function check(source: Source, options: CheckOptions = {}): Promise<CheckResult> {
  let findings: Findings | undefined;
  let decodeError: DecodeError | undefined;
  try {
    await readAll(source, options, (found) => {
      findings = found;
    });
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    decodeError = error;
  }
  if (findings) options.onFindings?.(findings);
  const problems = [
    ...(findings?.file.warnings ?? []),
    ...(decodeError ? [warningOf(decodeError)] : []),
  ];
  const condition = conditionOf(problems, decodeError);
  if (findings?.unlistedWarnings) {
    const reason = `further problems are not listed (${findings.unlistedWarnings})`;
    problems.push({ kind: "ignored", message: reason, reason });
  }
  return { format: findings?.file.format, condition, problems };
}

/**
 * Reads the whole file. Calls `report` with the findings, even if it then throws a file's error.
 */
async function readAll(
  source: Source,
  options: CheckOptions,
  report: (findings: Findings) => void,
): Promise<void> {
  const { limits, icc, signal } = options;
  const session = await Session.open(
    source,
    { limits, icc, signal, partial: true },
    loadDecoders,
    (opener, { Checker }) => new Checker(opener),
  );
  const onProgress = increasingOnly(options);
  await session.finish(async (checker) => {
    const poll = () => {
      const progress = checker.poll();
      onProgress?.(checker.offset(), session.totalFor(checker.byteLength()));
      return progress;
    };
    try {
      await session.feeder.complete(poll);
    } catch (thrown) {
      // Only the bindings' own errors have a `fault`. After a trap, the wasm must not be called
      // again.
      if (Object(thrown).fault) report(checker.findings());
      throw thrown;
    }
    session.throwIfBroken();
    report(checker.findings());
  });
}

function warningOf({
  code,
  message,
  reason,
  offset,
  limit,
}: DecodeError): CheckResult["problems"][number] {
  if (code === "limit") return { kind: "ignored", message, reason, offset, limit };
  return { kind: code === "unknown-format" ? "unsupported" : code, message, reason, offset };
}

function conditionOf(problems: Warning[], decodeError: DecodeError | undefined): Condition {
  const has = (wanted: Warning["kind"]) => problems.some(({ kind }) => kind === wanted);
  if (decodeError?.code === "unknown-format") return "unknown";
  if (has("truncated") || has("corrupt")) return "damaged";
  if (decodeError || has("unsupported")) return "unchecked";
  return problems.length > 0 ? "warnings" : "sound";
}
