import type { Options, Picture, Source } from "../../www/lib/index.ts";
import { decode, frames, inspect } from "../../www/lib/node.ts";
import { isDamage, type Problem, toProblem } from "../../www/shared/problem.ts";
import { type Input, open, PIPE } from "../inputs.ts";
import { print, say } from "../terminal.ts";
import type { Writer } from "./file-writer.ts";
import type { Output } from "./output-format.ts";
import { piecesOf } from "./pieces.ts";
import { readPng } from "./png-reader.ts";
import { numbered } from "./targets.ts";
import { pngBytes } from "./web-input.ts";

export interface Settings {
  frame: number | "all" | undefined;
  keepsDamaged: boolean;
  options: Options;
  output: Output;
}

interface Written {
  frame: number;
  file: Uint8Array;
}

/** Converts one file after another in the same way. */
export class Batch {
  /** How many files had more frames than the one that was converted by default. */
  shortened = 0;
  readonly #settings: Settings;
  readonly #writer: Writer;

  constructor(settings: Settings, writer: Writer) {
    this.#settings = settings;
    this.#writer = writer;
  }

  async run(input: Input, target: string, onStep: (step: string) => void): Promise<void> {
    const { frame: chosen, options, output } = this.#settings;
    onStep(input.name);
    const source = await open(input);
    const png = await pngBytes(source);
    const isSplit = chosen === "all" && !output.holdsSequence;
    if (target !== PIPE && !isSplit) this.#writer.check(target);
    if (png) return this.#putPng(target, png);

    const files = this.#written(input, source, onStep);
    if (chosen === "all" && !isSplit) return this.#putJoined(target, files);
    const count = typeof chosen === "number" ? 1 : await countFrames(source, options);
    for await (const { frame, file } of files) {
      const isNumbered = isSplit && (count > 1 || frame > 0);
      await this.#put(isNumbered ? numbered(target, frame, count) : target, [file]);
    }
    if (chosen === undefined && count > 1) this.shortened++;
  }

  async #put(target: string, parts: Uint8Array[]): Promise<void> {
    if (target !== PIPE) return this.#writer.write(target, parts);
    for (const piece of piecesOf(parts)) await print(piece);
  }

  async #putPng(target: string, png: Uint8Array<ArrayBuffer>): Promise<void> {
    const { frame, keepsDamaged, options, output } = this.#settings;
    if (output.format === "png") throw new Error("it is a PNG already; --format chooses another");
    if (typeof frame === "number" && frame > 0) throw new Error("of a PNG, only frame 0 is read");
    const put = async (partial: boolean) =>
      this.#put(target, [await output.write(readPng(png, { ...options, partial }))]);
    await put(false).catch(async (error) => {
      if (keepsDamaged && isDamage(toProblem(error))) await put(true);
      throw error;
    });
  }

  /** A sequence that damage cuts short is written only if that was asked for. */
  async #putJoined(target: string, files: AsyncIterable<Written>): Promise<void> {
    const parts: Uint8Array[] = [];
    try {
      for await (const { file } of files) parts.push(file);
    } catch (error) {
      const keepsRest = this.#settings.keepsDamaged && isDamage(toProblem(error));
      if (keepsRest && parts.length > 0) await this.#put(target, parts);
      throw error;
    }
    await this.#put(target, parts);
  }

  /** Encodes each chosen frame. After the last, it throws the first damage found in them. */
  async *#written(
    { name }: Input,
    source: Source,
    onStep: (step: string) => void,
  ): AsyncGenerator<Written> {
    const { frame: chosen, output } = this.#settings;
    const warn = ({ message }: Problem) => say(`pixelrelic: ${name}: warning: ${message}`);
    let damage: Problem | undefined;
    let isFirst = true;
    try {
      for await (const picture of this.#pictures(source)) {
        const { frame, warnings } = picture;
        yield { frame, file: await output.write(picture) };
        // Every picture repeats the warnings about a wrapper, which have no frame.
        for (const warning of warnings.filter(({ frame }) => isFirst || frame !== undefined)) {
          const isOfChosen = chosen === "all" || (warning.frame ?? frame) === frame;
          if (!damage && isOfChosen && isDamage(warning)) damage = warning;
          else warn(warning);
        }
        isFirst = false;
        onStep(`${name}, frame ${frame}`);
      }
    } catch (error) {
      if (damage) warn(damage);
      throw error;
    }
    if (damage) throw damage;
  }

  async *#pictures(source: Source): AsyncGenerator<Picture> {
    const { frame: chosen = 0, keepsDamaged: partial } = this.#settings;
    const options = { ...this.#settings.options, partial };
    if (chosen !== "all") return yield await decode(source, { ...options, frame: chosen });
    let hasAny = false;
    for await (const picture of frames(source, options)) {
      hasAny = true;
      yield picture;
    }
    // For a file without frames, this says why it has none.
    if (!hasAny) await decode(source, options);
  }
}

/** Whatever keeps a file from being inspected is left for decoding to report. */
async function countFrames(source: Source, options: Options): Promise<number> {
  const info = await inspect(source, { ...options, partial: true }).catch(() => undefined);
  return info?.frames.length ?? 0;
}
