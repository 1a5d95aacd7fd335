import type { ConvertedFrame, Loss, Options, Source } from "../../www/lib/index.ts";
import { convert, convertFrames, inspect } from "../../www/lib/node.ts";
import { isDamage, type Problem, toProblem } from "../../www/shared/problem.ts";
import { type Input, open, PIPE } from "../inputs.ts";
import { print, say } from "../terminal.ts";
import type { Writer } from "./file-writer.ts";
import { keepMayHelp, type LossReport, linesOf } from "./losses.ts";
import type { Output } from "./output-format.ts";
import { piecesOf } from "./pieces.ts";
import { numbered } from "./targets.ts";
import { isPng } from "./web-input.ts";

export interface Settings {
  frame: number | "all" | undefined;
  keep: boolean;
  isStrict: boolean;
  options: Pick<Options, "coalesce" | "partial" | "icc" | "orient" | "firstEdition" | "limits">;
  output: Output;
}

type Files = AsyncIterable<ConvertedFrame>;

/** Converts one file after another in the same way. */
export class Batch {
  readonly #settings: Settings;
  readonly #writer: Writer;
  readonly #report: LossReport;

  constructor(settings: Settings, writer: Writer, report: LossReport) {
    [this.#settings, this.#writer, this.#report] = [settings, writer, report];
  }

  async run(input: Input, target: string, onStep: (step: string) => void): Promise<void> {
    const { frame, options, output, isStrict } = this.#settings;
    onStep(input.name);
    const source = await open(input);
    const isFromPng = await isPng(source);
    const isSplit = frame === "all" && !output.holdsSequence;
    if (target !== PIPE && !isSplit) this.#writer.check(target);
    if (isFromPng && output.format === "png") {
      throw new Error("it is a PNG already; --format chooses another");
    }

    // A sequence is taken a frame at a time, so that it need not fit in one array.
    const isApart = frame === "all" || (frame === undefined && output.holdsSequence && !isFromPng);
    const files = this.#checked(input, this.#converted(source, isApart), isApart, onStep);
    const written: Loss[][] = [];
    const put = async (path: string, parts: ConvertedFrame[]) => {
      await this.#put(
        path,
        parts.map(({ bytes }) => bytes),
      );
      written.push(parts.flatMap(({ losses }) => losses));
    };
    try {
      if (isSplit && !isStrict && !isFromPng) {
        const count = await countFrames(source, options);
        for await (const file of files) await put(nameOf(target, file, count), [file]);
        return;
      }
      await this.#whenWhole(files, async (all) => {
        if (!isSplit) return put(target, all);
        const count = (all.at(-1)?.frame ?? 0) + 1;
        for (const file of all) await put(nameOf(target, file, count), [file]);
      });
    } finally {
      this.#report.add(input.name, written.flat());
    }
  }

  async #put(target: string, parts: Uint8Array[]): Promise<void> {
    if (target !== PIPE) return this.#writer.write(target, parts);
    for (const piece of piecesOf(parts)) await print(piece);
  }

  /** What damage cuts short is written only if that was asked for. */
  async #whenWhole(files: Files, put: (all: ConvertedFrame[]) => Promise<void>): Promise<void> {
    const { options, output, keep, isStrict } = this.#settings;
    const all: ConvertedFrame[] = [];
    try {
      for await (const file of files) all.push(file);
    } catch (error) {
      const keepsRest = options.partial && !isStrict && isDamage(toProblem(error));
      if (keepsRest && all.length > 0) await put(all);
      throw error;
    }
    const losses = all.flatMap((file) => file.losses);
    if (isStrict && losses.length > 0) {
      const mayHelp =
        !keep &&
        keepMayHelp(
          output.format,
          losses.map(({ kind }) => kind),
        );
      const advice = mayHelp ? " (--keep may avoid that)" : "";
      throw new Error(`--strict allows no loss${advice}: ${linesOf(losses).join("; ")}`);
    }
    await put(all);
  }

  /** Passes the files on. After the last, it throws the first damage that has cost them something. */
  async *#checked(
    { name }: Input,
    files: Files,
    isApart: boolean,
    onStep: (step: string) => void,
  ): Files {
    const warn = ({ message }: Problem) => say(`pixelrelic: ${name}: warning: ${message}`);
    let damage: Problem | undefined;
    try {
      for await (const file of files) {
        yield file;
        const costs = ({ frame = file.frame }: Problem) =>
          isApart || frame === file.frame || this.#settings.frame === undefined;
        const hasLost = file.losses.some(({ kind }) => kind === "damage");
        for (const warning of file.warnings) {
          if (!damage && hasLost && isDamage(warning) && costs(warning)) damage = warning;
          else warn(warning);
        }
        onStep(`${name}, frame ${file.frame}`);
      }
    } catch (error) {
      if (damage) warn(damage);
      throw error;
    }
    if (damage) throw damage;
  }

  async *#converted(source: Source, isApart: boolean): Files {
    const { frame, keep, options, output } = this.#settings;
    const all = { ...options, ...output.options, keep };
    if (isApart) return yield* convertFrames(source, all);
    yield {
      ...(await convert(source, { ...all, frame })),
      frame: typeof frame === "number" ? frame : 0,
    };
  }
}

function nameOf(target: string, { frame }: ConvertedFrame, count: number): string {
  return count > 1 || frame > 0 ? numbered(target, frame, count) : target;
}

/** Whatever keeps a file from being inspected is left for converting to report. */
async function countFrames(source: Source, options: Options): Promise<number> {
  const info = await inspect(source, { ...options, partial: true }).catch(() => undefined);
  return info?.frames.length ?? 0;
}
