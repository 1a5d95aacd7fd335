// Opens and reads frames, either as RGBA or as stored samples.

import { outOfMemory } from "./error.ts";
import { BUSY, type Feeder } from "./feeder.ts";
import type { FrameReader } from "./generated/converter/glue.js";
import { Session } from "./session.ts";
import type { ReadingOptions } from "./settings.ts";
import { checkCall } from "./source.ts";
import type { Options, Source } from "./types.ts";
import { loadDecoders } from "./wasm/modules.ts";
import type { BandTarget, FrameReport } from "./wasm/values.ts";

type OnProgress = Options["onProgress"];

/** A frame whose header has been read. */
export class OpenFrame {
  readonly reader: FrameReader;
  readonly feeder: Feeder;
  /**
   * Whether the frame was finished early: the stream paused before the frame's trailer arrived, and
   * the frame was returned without it.
   */
  isHandedOver = false;

  constructor(reader: FrameReader, feeder: Feeder) {
    this.reader = reader;
    this.feeder = feeder;
  }

  /** Decodes the frame into `target`. */
  async fill(target: BandTarget, options: ReadingOptions): Promise<void> {
    const { reader } = this;
    const { width, height } = reader.size();
    const onProgress = increasingOnly(options);
    let done = 0;
    let previewed = 0;
    const poll = () => {
      const progress = reader.poll(target);
      if (progress.state !== "ready" || progress.value.kind !== "band") return progress;
      done += progress.value.pixels;
      previewed = 0;
      onProgress?.(done, width * height);
      return BUSY;
    };
    await this.feeder.complete(poll, {
      onWait: () => {
        if (!onProgress) return;
        previewed += reader.preview(target);
        onProgress(done + previewed, width * height);
      },
      onPause: () => {
        this.isHandedOver = reader.handOver();
        return this.isHandedOver;
      },
    });
  }

  /**
   * Decodes one band of rows into the first target. Returns the band's number of pixels, or
   * undefined at the end of the frame. To read several stored channels at once, select channel 0
   * beforehand: target `n` then receives channel `n`.
   */
  async nextBand([first, ...others]: BandTarget[]): Promise<number | undefined> {
    const { reader } = this;
    const event = await this.feeder.complete(() => reader.poll(first ?? new Uint8Array()));
    if (event.kind !== "band") return undefined;
    for (const [index, target] of others.entries()) reader.copyChannel(index + 1, target);
    return event.pixels;
  }
}

/**
 * Opens the frame with the index `options.frame`, and passes it to `read`. `asStored` chooses the
 * stored samples instead of RGBA.
 */
export async function readFrame<Result>(
  source: Source,
  options: ReadingOptions,
  asStored: boolean,
  read: (frame: OpenFrame) => Promise<Result>,
): Promise<Result> {
  const session = await openFrames(source, options);
  const { frame = 0 } = options;
  return session.finish(async (reader) => {
    if (!(await session.feeder.complete(() => reader.pollFrame(frame, true, asStored)))) {
      throw new RangeError(
        `there is no frame ${frame}: the last is frame ${reader.report().frame}`,
      );
    }
    return read(new OpenFrame(reader, session.feeder));
  });
}

/** Like `readFrame`, for every frame from `options.frame` on. */
export async function* readFrames<Result extends Omit<FrameReport, "info">>(
  source: Source,
  options: ReadingOptions,
  asStored: boolean,
  read: (frame: OpenFrame) => Promise<Result>,
): AsyncGenerator<Result, void> {
  const session = await openFrames(source, options);
  const { feeder } = session;
  const first = options.frame ?? 0;
  const readNext = async (reader: FrameReader) => {
    if (!(await feeder.complete(() => reader.pollFrame(first, false, asStored)))) return undefined;
    const frame = new OpenFrame(reader, feeder);
    return { frame, result: await read(frame) };
  };
  try {
    for (let next = await session.run(readNext); next; next = await session.run(readNext)) {
      const { frame, result } = next;
      yield result;
      if (frame.isHandedOver) await session.run(() => completeReport(frame, result));
    }
  } finally {
    session.close();
  }
}

/**
 * Reads the trailer of a frame that was returned early because the stream paused. Updates the
 * `info` and `warnings` of `result` in place, since the caller already holds that object.
 */
async function completeReport(
  { reader, feeder }: OpenFrame,
  result: Partial<FrameReport>,
): Promise<void> {
  await feeder.complete(() => reader.poll(new Uint8Array()));
  const { info, warnings } = reader.report();
  Object.assign(result.info ?? {}, info);
  Object.assign(result.warnings ?? [], warnings);
}

export function openFrames(source: Source, options: ReadingOptions): Promise<Session<FrameReader>> {
  checkCall(source, options.signal, () => checkFrame(options.frame));
  const { startAt } = options;
  return Session.open(source, options, loadDecoders, (opener, { FrameReader }) => {
    const reader = new FrameReader(opener);
    if (startAt) reader.startAt(startAt.frame, startAt.offset, startAt.end);
    return reader;
  });
}

export function checkFrame(frame = 0): void {
  if (!Number.isSafeInteger(frame) || frame < 0) {
    throw new RangeError("frame must be a whole number, 0 or more");
  }
}

/** Wraps `options.onProgress` so that it is called only when `done` has increased. */
export function increasingOnly({ onProgress }: ReadingOptions): OnProgress {
  if (!onProgress) return undefined;
  let furthest = 0;
  return (done, total) => {
    if (done <= furthest) return;
    furthest = done;
    onProgress(done, total);
  };
}

/**
 * Allocates zeroed pixels of `pixelLength` bytes each. Throws a `limit` error if there is not
 * enough memory.
 */
export function allocate(
  width: number,
  height: number,
  pixelLength: number,
): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(width * height * pixelLength);
  } catch {
    throw outOfMemory(`${width} by ${height} pixels`);
  }
}
