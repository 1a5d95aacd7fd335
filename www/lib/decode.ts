import { DecodeError, translate } from "./error.ts";
import { FrameReader } from "./generated/bindings.js";
import { openSession, type Session } from "./session.ts";
import type { Options, Picture, Source } from "./types.ts";

/**
 * Decodes one frame: the first, unless `options.frame` says otherwise.
 *
 * @example
 * const { data, width, height } = await decode(file);
 * context.putImageData(new ImageData(data, width, height), 0, 0);
 *
 * @throws {DecodeError} If the file cannot be read as a picture.
 */
export async function decode(source: Source, options: Options = {}): Promise<Picture> {
  const { frame = 0 } = options;
  if (!Number.isSafeInteger(frame) || frame < 0) {
    throw new RangeError("frame must be a whole number, 0 or more");
  }
  const session = await openSession(FrameReader, source, options);
  try {
    for (let skipped = 1; skipped <= frame; skipped++) {
      await session.pacer.repeat(() => session.task.skipStep());
      if (!session.task.hasFrame()) {
        throw new RangeError(`there is no frame ${frame}: the last is frame ${skipped - 1}`);
      }
    }
    return await readPicture(session, options);
  } catch (error) {
    throw translate(error);
  } finally {
    session.close();
  }
}

/**
 * Decodes every frame, in order, each when it is asked for.
 *
 * @example
 * for await (const picture of frames(file)) show(picture);
 *
 * @throws {DecodeError} On reaching a frame that cannot be read.
 */
export async function* frames(source: Source, options: Options = {}): AsyncIterable<Picture> {
  const session = await openSession(FrameReader, source, options);
  try {
    while (session.task.hasFrame()) yield await readPicture(session, options);
  } catch (error) {
    throw translate(error);
  } finally {
    session.close();
  }
}

async function readPicture(session: Session<FrameReader>, options: Options): Promise<Picture> {
  const [width = 0, height = 0] = session.task.openFrame();
  const bytes = allocate(width, height);
  await session.pacer.repeat(() => {
    const done = session.task.paintBand(bytes);
    if (done !== undefined) options.onProgress?.(done, width * height);
    return done !== undefined;
  });
  const { info, warnings }: Pick<Picture, "info" | "warnings"> = session.task.report();
  return { width, height, data: new Uint8ClampedArray(bytes.buffer), info, warnings };
}

function allocate(width: number, height: number): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(width * height * 4);
  } catch {
    throw new DecodeError("limit", `${width} by ${height} pixels do not fit in memory`);
  }
}
