import {
  decode,
  frames,
  inspect,
  type Options,
  type Picture,
  type Source,
  toPng,
} from "../lib/node.ts";
import { type Input, open, PIPE } from "./inputs.ts";
import { isDamage } from "./problem.ts";
import { numbered } from "./targets.ts";
import { print, say } from "./terminal.ts";
import type { Writer } from "./writer.ts";

export interface Settings {
  frame: number | "all" | undefined;
  keepsDamaged: boolean;
  options: Options;
}

/** Converts one file after another in the same way. */
export class Conversion {
  /** How many files had more frames than the one that was converted by default. */
  shortened = 0;
  readonly #settings: Settings;
  readonly #writer: Writer;

  constructor(settings: Settings, writer: Writer) {
    this.#settings = settings;
    this.#writer = writer;
  }

  async run(input: Input, target: string, onStep: (step: string) => void): Promise<void> {
    const { frame: chosen, options } = this.#settings;
    onStep(input.name);
    const source = await open(input);
    if (target !== PIPE && chosen !== "all") this.#writer.check(target);
    const count = typeof chosen === "number" ? 1 : await countFrames(source, options);

    let frame = typeof chosen === "number" ? chosen : 0;
    for await (const picture of this.#pictures(source, frame)) {
      const isNumbered = chosen === "all" && (count > 1 || frame > 0);
      const png = await toPng(picture);
      if (target === PIPE) await print(png);
      else this.#writer.write(isNumbered ? numbered(target, frame, count) : target, png);
      for (const { message } of picture.warnings)
        say(`pixelrelic: ${input.name}: warning: ${message}`);
      onStep(`${input.name}, frame ${frame++}`);
    }
    if (chosen === undefined && count > 1) this.shortened++;
  }

  /** Damage is thrown in any case, but after what can be kept of its frame. */
  async *#pictures(source: Source, first: number): AsyncGenerator<Picture> {
    const { frame: chosen, keepsDamaged, options } = this.#settings;
    let frame = first;
    try {
      if (chosen === "all") {
        for await (const picture of frames(source, options)) {
          yield picture;
          frame++;
        }
      }
      // For a file without frames, this says why it has none.
      if (frame === first) yield await decode(source, { ...options, frame });
    } catch (error) {
      if (keepsDamaged && isDamage(error)) {
        const rest = await decode(source, { ...options, frame, partial: true }).catch(() => {});
        if (rest) yield { ...rest, warnings: [] };
      }
      throw error;
    }
  }
}

/** Whatever keeps a file from being inspected is left for decoding to report. */
async function countFrames(source: Source, options: Options): Promise<number> {
  const info = await inspect(source, { ...options, partial: true }).catch(() => undefined);
  return info?.frames.length ?? 0;
}
