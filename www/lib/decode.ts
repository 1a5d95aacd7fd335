import { translate } from "./error.ts";
import {
  allocate,
  type FrameReport,
  type FrameSession,
  fill,
  openAtFrame,
  readFrame,
} from "./frame.ts";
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
export function decode(source: Source, options: Options = {}): Promise<Picture> {
  return readFrame(source, options, (session) => readPicture(session, options));
}

/**
 * Decodes every frame, in order, each when it is asked for. A Plan 9 font has none.
 *
 * @example
 * for await (const picture of frames(file)) show(picture);
 *
 * @throws {DecodeError} On reaching a frame that cannot be read.
 */
export function frames(source: Source, options: Options = {}): AsyncIterable<Picture> {
  return framesFrom(source, { ...options, frame: 0 });
}

/** Like `frames`, from `options.frame` on. */
export async function* framesFrom(source: Source, options: Options): AsyncGenerator<Picture, void> {
  const session = await openAtFrame(source, options);
  try {
    while (session.task.hasFrame()) yield await readPicture(session, options);
  } catch (error) {
    throw translate(error);
  } finally {
    session.close();
  }
}

async function readPicture(session: FrameSession, options: Options): Promise<Picture> {
  const [width = 0, height = 0] = session.task.openFrame();
  const bytes = allocate(width, height, 4);
  const data = new Uint8ClampedArray(bytes.buffer);
  const picture = (): Picture => ({
    width,
    height,
    data,
    ...(session.task.report() as FrameReport),
  });
  options.onStart?.(picture());
  await fill(session, width * height, options, () => session.task.paintBand(bytes));
  return picture();
}
