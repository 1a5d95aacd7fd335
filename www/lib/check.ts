import { DecodeError } from "./error.ts";
import { increasingOnly } from "./frame.ts";
import type { Format, Warning } from "./info.ts";
import { Session } from "./session.ts";
import type { Options, Source } from "./types.ts";
import { loadDecoders } from "./wasm/modules.ts";
import type { Findings } from "./wasm/values.ts";

/**
 * - `sound`: nothing is wrong with the file.
 * - `warnings`: every pixel can be read, but something is irregular, ignored or guessed.
 * - `damaged`: the file is cut short or corrupt.
 * - `unchecked`: no damage was found, but a part of the file is unsupported or past a limit.
 * - `unknown`: the file is in none of the formats that pixelrelic reads.
 */
export type Condition = "sound" | "warnings" | "damaged" | "unchecked" | "unknown";

/** What `check` gives. */
export interface CheckResult {
  /** `undefined` if the file could not be opened in any of the formats. */
  format: Format | undefined;
  /** The gravest thing that was found. */
  condition: Condition;
  /**
   * Up to 100 of each `kind`. If there are more, the last entry says how many. A limit that was passed
   * has the kind `ignored`, and is named in `limit`.
   */
  problems: (Warning & Pick<DecodeError, "limit">)[];
}

/** The options of `check`. `onProgress` counts bytes, as it does for `inspect`. */
export interface CheckOptions extends Pick<Options, "limits" | "icc" | "signal" | "onProgress"> {
  /**
   * Called once the file has been read, with what the gallery and the command show of it.
   * @internal
   */
  onFindings?: (findings: Findings) => void;
}

/**
 * Reads every pixel of every frame, in constant memory, and says whether the file is sound.
 *
 * Whatever is wrong with the file's content is in the result. The call rejects only if the source
 * cannot be read, or `options.signal` aborts.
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

/** Calls `report` with what has been found, also if a fault of the file is then thrown. */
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
      // After a trap, the wasm must not be called again.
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
