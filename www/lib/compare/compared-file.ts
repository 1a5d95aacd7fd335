// Reads one of the two compared files, once from start to end.

import { OpenFrame, openFrames } from "../frame.ts";
import type { FrameReader } from "../generated/converter/glue.js";
import type { Format, FrameInfo } from "../info.ts";
import { arrayFor, type SampleArray } from "../samples.ts";
import type { Session } from "../session.ts";
import type { ReadingOptions } from "../settings.ts";
import type { BandTarget } from "../wasm/values.ts";
import type { ComparedFrame } from "./basis.ts";
import { hasAlphaChannel, needsFloats } from "./channels.ts";
import { colorModelOf } from "./color-model.ts";
import type { ComparedInput } from "./input.ts";
import { laneOfChannel, lanesOfPixels, storedLanes, type Values } from "./lanes.ts";
import { RowWindow } from "./row-window.ts";

const DISCARD: BandTarget = { set() {} };

/**
 * A file that is being compared. Each frame is read in three steps:
 *
 * - `nextFrame` reads the frame's header, which makes it the open frame.
 * - `beginSamples` or `beginColors` chooses between stored samples and sRGB colours.
 * - `loadRow` decodes the rows.
 */
export class ComparedFile {
  readonly input: ComparedInput;
  /** How many frames have been opened. */
  frameCount = 0;
  /** Whether each frame is drawn on the animation's canvas, over the frames before it. */
  readonly isComposed: boolean;
  readonly #session: Session<FrameReader>;
  /**
   * The open frame's row buffers. Undefined between frames, and empty until `beginSamples` or
   * `beginColors` runs.
   */
  #windows: RowWindow[] | undefined;
  #width = 0;
  /**
   * Whether the whole frame is buffered. A rotated or mirrored frame must be, since its rows are
   * not decoded from top to bottom.
   */
  #isHeldWhole = false;
  #pixelsRead = 0;

  static async open(input: ComparedInput, options: ReadingOptions): Promise<ComparedFile> {
    // Frames are composed only for comparison with an animated PNG. A PNG has at most 16 bits per
    // sample, so `rgba16` is enough.
    const pixelFormat = options.coalesce ? "rgba16" : "rgba8";
    const session = await input.attribute(openFrames(input.source, { ...options, pixelFormat }));
    return new ComparedFile(input, session, Boolean(options.coalesce));
  }

  private constructor(input: ComparedInput, session: Session<FrameReader>, isComposed: boolean) {
    this.input = input;
    this.isComposed = isComposed;
    this.#session = session;
  }

  /** Finishes any open frame, and reads the next header. Returns undefined after the last frame. */
  async nextFrame(): Promise<ComparedFrame | undefined> {
    await this.#finishFrame();
    return this.#run(async (reader) => {
      const isFound = await this.#session.feeder.complete(() => reader.pollHeader(this.frameCount));
      if (!isFound) return undefined;
      this.frameCount++;
      this.#windows = [];
      return {
        format: reader.format(),
        info: reader.report().info,
        colorModel: colorModelOf(reader),
      };
    });
  }

  /** Reads the remaining frames, so that they are counted and their damage is found. */
  async readToEnd(): Promise<void> {
    while (await this.nextFrame());
    await this.#run(async () => this.#session.throwIfBroken());
  }

  /** Starts reading the open frame as stored samples. */
  beginSamples(format: Format): Promise<Values> {
    return this.#run(async (reader) => {
      reader.beginSamples();
      reader.selectChannel(0);
      const { info } = reader.report();
      this.#beginRows(info);
      const lanes = info.channels.map((channel) =>
        laneOfChannel(channel, this.#addWindow(info, arrayFor(channel), 1)),
      );
      return { width: info.width, height: info.height, ...storedLanes(lanes, format) };
    });
  }

  /** Starts reading the open frame as sRGB colours. */
  beginColors(mayUseFloats: boolean): Promise<Values> {
    return this.#run(async (reader) => {
      const asFloats = mayUseFloats && needsFloats(reader.report().info);
      reader.beginPixels(asFloats);
      const { info } = reader.report();
      this.#beginRows(info);
      const window = this.#addWindow(info, asFloats ? Float32Array : Uint16Array, 4);
      const lanes = lanesOfPixels(window, 1);
      // Compare alpha only if the frame has it, as ImageMagick does.
      const alpha = hasAlphaChannel(info) || info.isComposed ? lanes[3] : undefined;
      return { width: info.width, height: info.height, colors: lanes.slice(0, 3), alpha };
    });
  }

  /**
   * Decodes through row `y`, and returns the index of the first row that is not decoded yet. Rows
   * before `y` may be discarded.
   */
  loadRow(y: number): Promise<number> {
    return this.#run(async (reader) => {
      const frame = new OpenFrame(reader, this.#session.feeder);
      const windows = this.#windows ?? [];
      const wholeRows = () => Math.floor(this.#pixelsRead / this.#width);
      const needed = this.#isHeldWhole ? reader.size().height : y + 1;
      while (wholeRows() < needed) {
        if (!this.#isHeldWhole) for (const window of windows) window.firstRow = wholeRows();
        const pixels = await frame.nextBand(windows);
        if (pixels === undefined) throw new Error(`the frame has ended before row ${y}`);
        this.#pixelsRead += pixels;
      }
      return wholeRows();
    });
  }

  close(): void {
    this.#session.close();
  }

  #beginRows({ width, isTurned = false }: FrameInfo): void {
    this.#width = width;
    this.#isHeldWhole = isTurned;
    this.#pixelsRead = 0;
  }

  #addWindow(
    { width, height }: FrameInfo,
    Samples: SampleArray,
    samplesPerPixel: number,
  ): RowWindow {
    const size = { width, height: this.#isHeldWhole ? height : 1 };
    const window = new RowWindow(size, Samples, samplesPerPixel);
    this.#windows?.push(window);
    return window;
  }

  async #finishFrame(): Promise<void> {
    const windows = this.#windows;
    if (!windows) return;
    this.#windows = undefined;
    await this.#run(async (reader) => {
      if (windows.length === 0) this.#beginUncompared(reader);
      const frame = new OpenFrame(reader, this.#session.feeder);
      while ((await frame.nextBand([DISCARD])) !== undefined);
      this.input.addWarnings(reader.report().warnings);
    });
  }

  /**
   * Starts a frame that is not compared, and is read only for damage. A frame of a composed
   * animation must still be drawn, since later frames are drawn over it.
   */
  #beginUncompared(reader: FrameReader): void {
    if (this.isComposed) {
      reader.beginPixels(false);
    } else {
      reader.beginSamples();
      reader.selectRows();
    }
  }

  #run<Result>(work: (reader: FrameReader) => Promise<Result>): Promise<Result> {
    return this.input.attribute(this.#session.run(work));
  }
}
