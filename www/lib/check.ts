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
 * - `damaged`: the file is truncated or corrupt, in any frame or in a compression wrapper such as
 *   gzip.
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
   * The problems that were found, up to 100 of each `kind`. If there are more, a last entry says
   * how many are left out. An exceeded limit is listed with the kind `ignored`, and the limit's
   * name is in `limit`.
   */
  problems: (Warning & Pick<DecodeError, "limit">)[];
}

/** The options of `check`. `onProgress` counts bytes, as it does for `inspect`. */
export interface CheckOptions extends Pick<Options, "limits" | "icc" | "signal" | "onProgress"> {
  /**
   * Called once the file has been read, with the facts that the viewer's gallery and `info --brief`
   * display.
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
 * Reads the whole file, and calls `report` with the findings. If the file's content causes an
 * error, `report` is still called before the error is thrown.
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
      // Fetch the findings only for an ordinary error from the bindings, which has a `fault`
      // member. Any other error may be a wasm trap, after which the wasm must not be called again.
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
