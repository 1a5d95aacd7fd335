// What reading a frame takes, whether as a picture or as stored samples.

import { outOfMemory } from "./error.ts";
import type { FrameReader } from "./generated/decoders/glue.js";
import type { Pacer } from "./pacer.ts";
import { Session } from "./session.ts";
import type { Options, Picture, Source } from "./types.ts";
import type { Decoders } from "./wasm/decoders.ts";

export type FrameReport = Pick<Picture, "info" | "warnings">;

type Progress = NonNullable<Options["onProgress"]>;

/** A reader, and the frame that it has come to. */
export interface FrameTask {
  readonly decoders: Decoders;
  readonly reader: FrameReader;
  next: number;
  free(): void;
}

/** Calls `read` with a task that has come to `options.frame`. */
export async function readFrame<Result>(
  source: Source,
  options: Options,
  read: (task: FrameTask, pacer: Pacer) => Promise<Result>,
): Promise<Result> {
  const session = await openFrames(source, options);
  return session.finish(async (task) => {
    const { frame = 0 } = options;
    // A font has no frame at all, which reading explains.
    if (!(await skipTo(frame, task, session.pacer)) && task.next > 0) {
      throw new RangeError(`there is no frame ${frame}: the last is frame ${task.next - 1}`);
    }
    return read(task, session.pacer);
  });
}

export function openFrames(source: Source, options: Options): Promise<Session<FrameTask>> {
  const { frame = 0 } = options;
  if (!Number.isSafeInteger(frame) || frame < 0) {
    throw new RangeError("frame must be a whole number, 0 or more");
  }
  return Session.open(source, options, (opener, decoders) => {
    const reader = new decoders.FrameReader(opener);
    return { decoders, reader, next: 0, free: () => reader.free() };
  });
}

/** Says whether the file has that frame. */
export async function skipTo(frame: number, task: FrameTask, pacer: Pacer): Promise<boolean> {
  const { reader } = task;
  for (; ; task.next++) {
    await pacer.repeat(() => reader.leaveStep());
    if (!reader.hasFrame()) return false;
    if (task.next === frame) return true;
    reader.skipFrame();
  }
}

/** An `onProgress` that never goes back, though the work is begun again in the full decoders. */
export function forwardOnly({ onProgress }: Options): Progress {
  let furthest = 0;
  return (done, total) => {
    if (done <= furthest) return;
    furthest = done;
    onProgress?.(done, total);
  };
}

/** Repeats `step`, which says how many more of the `total` pixels it did, or nothing at the end. */
export function fill(
  pacer: Pacer,
  total: number,
  onProgress: Progress,
  step: () => number | undefined,
): Promise<void> {
  let done = 0;
  return pacer.repeat(() => {
    const pixels = step();
    done += pixels ?? 0;
    onProgress(done, total);
    return pixels !== undefined;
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
