// What reading a frame takes, whether as a picture or as stored samples.

import { DecodeError, translate } from "./error.ts";
import { FrameReader } from "./generated/decoders/bindings.js";
import { openSession, type Session } from "./session.ts";
import type { Options, Picture, Source } from "./types.ts";

export type FrameSession = Session<FrameReader>;
export type FrameReport = Pick<Picture, "info" | "warnings">;

/** Calls `read` with a session that has come to `options.frame`. */
export async function readFrame<Result>(
  source: Source,
  options: Options,
  read: (session: FrameSession) => Promise<Result>,
): Promise<Result> {
  const session = await openAtFrame(source, options);
  try {
    return await read(session);
  } catch (error) {
    throw translate(error);
  } finally {
    session.close();
  }
}

/** Opens a session, and takes it to `options.frame`. */
export async function openAtFrame(source: Source, options: Options): Promise<FrameSession> {
  const { frame = 0 } = options;
  if (!Number.isSafeInteger(frame) || frame < 0) {
    throw new RangeError("frame must be a whole number, 0 or more");
  }
  const session = await openSession(FrameReader, source, options);
  try {
    for (let skipped = 1; skipped <= frame; skipped++) {
      session.task.skipFrame();
      await session.pacer.repeat(() => session.task.skipStep());
      if (!session.task.hasFrame()) {
        throw new RangeError(`there is no frame ${frame}: the last is frame ${skipped - 1}`);
      }
    }
    return session;
  } catch (error) {
    session.close();
    throw translate(error);
  }
}

/** Repeats `step`, which says how many more of the `total` pixels it did, or nothing at the end. */
export function fill(
  { pacer }: FrameSession,
  total: number,
  { onProgress }: Options,
  step: () => number | undefined,
): Promise<void> {
  let done = 0;
  return pacer.repeat(() => {
    const pixels = step();
    done += pixels ?? 0;
    if (pixels) onProgress?.(done, total);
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
    throw new DecodeError("limit", `${width} by ${height} pixels do not fit in memory`);
  }
}
