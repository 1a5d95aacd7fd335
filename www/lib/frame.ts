// What reading a frame takes, whether as a picture or as stored samples.

import { outOfMemory } from "./error.ts";
import type { Feeder } from "./feeder.ts";
import type { FrameReader } from "./generated/decoders/glue.js";
import { Session } from "./session.ts";
import type { ReadingOptions } from "./settings.ts";
import { checkCall } from "./source.ts";
import type { Options, Picture, Source } from "./types.ts";

export type FrameReport = Pick<Picture, "frame" | "info" | "warnings">;

type Progress = Options["onProgress"];

/** Opens `options.frame` for RGBA or for its stored samples, and calls `read`. */
export async function readFrame<Result>(
  source: Source,
  options: ReadingOptions,
  asStored: boolean,
  read: (reader: FrameReader, pacer: Feeder) => Promise<Result>,
): Promise<Result> {
  const session = await openFrames(source, options);
  const { frame = 0 } = options;
  return session.finish(async (reader) => {
    if (!(await session.pacer.until(() => reader.seek(frame, true, asStored)))) {
      const last: FrameReport = reader.report();
      throw new RangeError(`there is no frame ${frame}: the last is frame ${last.frame}`);
    }
    return read(reader, session.pacer);
  });
}

/** Likewise for every frame from `options.frame` on. `nextRead` is called once for each. */
export async function* readFrames<Result extends Omit<FrameReport, "info">>(
  source: Source,
  options: ReadingOptions,
  asStored: boolean,
  nextRead: () => (reader: FrameReader, pacer: Feeder) => Promise<Result>,
): AsyncGenerator<Result, void> {
  const session = await openFrames(source, options);
  const { pacer } = session;
  try {
    for (let first = options.frame ?? 0; ; ) {
      const read = nextRead();
      const result = await session.run(async (reader) => {
        const isFound = await pacer.until(() => reader.seek(first, false, asStored));
        return isFound ? read(reader, pacer) : undefined;
      });
      if (!result) return;
      // The full decoders may take over, and they start from the top of the file.
      first = result.frame + 1;
      yield result;
      if (pacer.hasHandedOver) await session.run((reader) => completeReport(reader, pacer, result));
    }
  } finally {
    session.close();
  }
}

/** Reads what follows a frame that was handed over, and adds to the result that the caller holds. */
async function completeReport(
  reader: FrameReader,
  pacer: Feeder,
  result: Partial<FrameReport>,
): Promise<void> {
  await pacer.repeat(() => reader.bandStep(new Uint8Array()) !== undefined);
  pacer.hasHandedOver = false;
  const { info, warnings }: FrameReport = reader.report();
  Object.assign(result.info ?? {}, info);
  Object.assign(result.warnings ?? [], warnings);
}

function openFrames(source: Source, options: ReadingOptions): Promise<Session<FrameReader>> {
  checkCall(source, options.signal, () => checkFrame(options.frame));
  const { startAt } = options;
  return Session.open(source, options, (opener, { FrameReader }) => {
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

/** An `onProgress` whose count never falls, even when the full decoders start the work again. */
export function forwardOnly({ onProgress }: ReadingOptions): Progress {
  if (!onProgress) return undefined;
  let furthest = 0;
  return (done, total) => {
    if (done <= furthest) return;
    furthest = done;
    onProgress(done, total);
  };
}

/** Decodes the open frame, which has `total` pixels, into `target`. */
export function fill(
  reader: FrameReader,
  pacer: Feeder,
  target: Uint8Array,
  total: number,
  onProgress: Progress,
): Promise<unknown> {
  let [done, previewed] = [0, 0];
  const step = () => {
    const pixels = reader.bandStep(target);
    if (pixels) [done, previewed] = [done + pixels, 0];
    onProgress?.(done, total);
    return pixels !== undefined;
  };
  return pacer.repeat(step, {
    onWait() {
      if (!onProgress) return;
      previewed += reader.preview(target);
      onProgress(done + previewed, total);
    },
    onPause() {
      pacer.hasHandedOver = reader.handOver();
      return pacer.hasHandedOver;
    },
  });
}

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
