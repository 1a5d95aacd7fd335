import type { ConvertedFrame, Options, Source } from "../../www/lib/index.ts";
import { inspect } from "../../www/lib/node.ts";
import { isDamage, type Problem, toProblem } from "../../www/shared/problem.ts";
import { WEB_SIGNATURE_LENGTH } from "../../www/shared/web-image.ts";
import type { FileWriter } from "../file-writer.ts";
import { type Input, type OpenedInput, sourceOf, startOf, withOpened } from "../inputs.ts";
import { Pipe } from "../pipe.ts";
import { warnOf } from "../terminal.ts";
import {
  type ConvertedFiles,
  type ConvertSettings,
  converted,
  convertsFrameByFrame,
  splitsFrames,
} from "./conversion.ts";
import { Delivery } from "./delivery.ts";
import { isPng } from "./is-png.ts";
import type { Lookahead } from "./lookahead.ts";
import { keepMayHelp, type LossReport, linesOf } from "./losses.ts";
import { describeSource, type Trace } from "./records.ts";
import type { Target } from "./targets.ts";

type OnStep = (step: string) => void;

/** Converts inputs one at a time with the same settings, and writes the results. */
export class Batch {
  readonly #settings: ConvertSettings;
  readonly #writer: FileWriter;
  readonly #report: LossReport;
  readonly #lookahead: Lookahead;

  constructor(
    settings: ConvertSettings,
    writer: FileWriter,
    report: LossReport,
    lookahead: Lookahead,
  ) {
    this.#settings = settings;
    this.#writer = writer;
    this.#report = report;
    this.#lookahead = lookahead;
  }

  /**
   * Converts one input. Its source and outputs are recorded in `trace`, even if the conversion
   * throws.
   */
  async run(input: Input, target: Target, trace: Trace, onStep: OnStep): Promise<void> {
    onStep(input.name);
    await withOpened(input, async (opened) => {
      const { frame, options, isRecorded } = this.#settings;
      if (isRecorded) {
        // Read a pipe to its end: the manifest's checksum needs every byte, although the conversion
        // may not.
        const file = opened instanceof Pipe ? await opened.readToEnd() : opened;
        trace.source = await describeSource(input.name, file);
        return this.#convert(input, file, target, trace, onStep);
      }
      // With `--coalesce`, a tiny file can demand a lot of work. The library can refuse such a file
      // before starting only if it has the whole file, so buffer a short pipe.
      const composesAll = options.coalesce && typeof frame !== "number";
      const whole = composesAll && opened instanceof Pipe ? await opened.whole() : undefined;
      await this.#convert(input, whole ?? opened, target, trace, onStep);
    });
  }

  async #convert(
    input: Input,
    opened: OpenedInput,
    target: Target,
    trace: Trace,
    onStep: OnStep,
  ): Promise<void> {
    const { options, output, isStrict } = this.#settings;
    const start = await startOf(opened, WEB_SIGNATURE_LENGTH);
    const isFromPng = isPng(start);
    const isSplit = splitsFrames(this.#settings);
    if (target.kind === "file" && !isSplit) this.#writer.check(target.path);
    if (isFromPng && output.format === "png") {
      throw new Error("it is a PNG already; choose another format with --format");
    }

    const isFrameByFrame = convertsFrameByFrame(this.#settings, isFromPng);
    const source = sourceOf(opened);
    const files = this.#checked(
      input,
      this.#converted(input, source, isFrameByFrame),
      isFrameByFrame,
      onStep,
    );
    const delivery = new Delivery(target, this.#settings, this.#writer, trace.outputs);
    // Whether output may be written before the whole input has been converted.
    const mayBeEarly =
      !isStrict && !isFromPng && (isSplit || !isFrameByFrame || target.kind === "stdout");
    try {
      if (mayBeEarly && opened instanceof Pipe) {
        await this.#fromPipe(files, delivery, isSplit, opened.provesSlow());
      } else if (mayBeEarly && isSplit) {
        let count: number | undefined;
        for await (const file of files) {
          // Count the frames only once the first is converted, so that a first frame that exceeds a
          // limit is refused at once.
          count ??= await countFrames(source, options);
          delivery.held.push(file);
          await delivery.write(count);
        }
      } else {
        await this.#whenWhole(files, delivery);
      }
    } finally {
      this.#report.add(input.name, delivery.losses);
    }
  }

  /**
   * Writes the files that are converted from a pipe. They are held in memory until the pipe counts
   * as slow (see `Pipe.provesSlow`), and from then on each is written at once.
   */
  async #fromPipe(
    files: ConvertedFiles,
    delivery: Delivery,
    isSplit: boolean,
    provesSlow: Promise<void>,
  ): Promise<void> {
    let isLive = false;
    for (;;) {
      const next = files.next();
      const hasArrived = next.then(
        () => true,
        () => true,
      );
      isLive ||= !(await Promise.race([hasArrived, provesSlow]));
      if (isLive) await delivery.writeEarly();
      const { done, value } = await next.catch(async (error: unknown) => {
        const count = Math.max(2, delivery.count);
        if (isSplit || this.#keepsRest(error)) await delivery.write(count);
        delivery.rename(count);
        throw error;
      });
      if (done) break;
      delivery.held.push(value);
    }
    await delivery.write(delivery.count);
    delivery.rename(delivery.count);
  }

  /**
   * Converts the whole input before writing anything, so that `--strict` can refuse a lossy
   * conversion.
   */
  async #whenWhole(files: ConvertedFiles, delivery: Delivery): Promise<void> {
    const { output, keep, isStrict } = this.#settings;
    try {
      for await (const file of files) delivery.held.push(file);
    } catch (error) {
      if (this.#keepsRest(error)) await delivery.write(delivery.count);
      throw error;
    }
    const losses = delivery.held.flatMap((file) => file.losses);
    if (isStrict && losses.length > 0) {
      const kinds = losses.map(({ kind }) => kind);
      const advice = !keep && keepMayHelp(output.format, kinds) ? " (--keep may avoid that)" : "";
      throw new Error(`--strict allows no loss${advice}: ${linesOf(losses).join("; ")}`);
    }
    await delivery.write(delivery.count);
  }

  /**
   * Whether to write the frames that were converted before `error`. Only `--partial` allows that.
   */
  #keepsRest(error: unknown): boolean {
    const { options, isStrict } = this.#settings;
    return Boolean(options.partial) && !isStrict && isDamage(toProblem(error));
  }

  /**
   * Yields the converted files and prints their warnings. If a requested frame lost data because
   * the input is damaged, throws the first such problem after the last file.
   */
  async *#checked(
    { name }: Input,
    files: ConvertedFiles,
    isFrameByFrame: boolean,
    onStep: OnStep,
  ): ConvertedFiles {
    const warn = ({ message }: Problem) => warnOf(name, message);
    let damage: Problem | undefined;
    const check = (file: ConvertedFrame | undefined) => {
      if (!file) return;
      const costs = ({ frame = file.frame }: Problem) =>
        isFrameByFrame || frame === file.frame || this.#settings.frame === undefined;
      const hasLost = file.losses.some(({ kind }) => kind === "damage");
      for (const warning of file.warnings) {
        if (!damage && hasLost && isDamage(warning) && costs(warning)) damage = warning;
        else warn(warning);
      }
    };
    // A file's warnings are complete only when the next file has been yielded.
    let latest: ConvertedFrame | undefined;
    try {
      for await (const file of files) {
        check(latest);
        latest = file;
        yield file;
        onStep(`${name}, frame ${file.frame}`);
      }
    } catch (error) {
      check(latest);
      if (damage) warn(damage);
      throw error;
    }
    check(latest);
    if (damage) throw damage;
  }

  async *#converted(input: Input, source: Source, isFrameByFrame: boolean): ConvertedFiles {
    yield* (await this.#lookahead.take(input)) ?? converted(source, this.#settings, isFrameByFrame);
  }
}

/**
 * Counts a source's frames. Throws if a compression wrapper such as gzip is damaged, since that may
 * affect any frame and none has been written yet. Any other failure to inspect the file is left for
 * the conversion to report.
 */
async function countFrames(source: Source, options: Options): Promise<number> {
  const info = await inspect(source, { ...options, partial: true }).catch(() => undefined);
  const damage = info?.warnings.find((warning) => warning.frame === undefined && isDamage(warning));
  if (damage && !options.partial) throw damage;
  return info?.frames.length ?? 0;
}
