import {
  allocate,
  type FrameReport,
  type FrameTask,
  fill,
  forwardOnly,
  openFrames,
  readFrame,
  skipTo,
} from "./frame.ts";
import type { Pacer } from "./pacer.ts";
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
  const readPicture = pictureReader(options);
  return readFrame(source, options, (task, pacer) =>
    readPicture(task, task.reader.openFrame(), pacer),
  );
}

/**
 * Decodes every frame, in order, each when it is asked for. A Plan 9 font has none.
 *
 * With `partial`, a frame whose header is damaged is passed over, and one beside it has a warning.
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
  const session = await openFrames(source, options);
  let frame = options.frame ?? 0;
  const readNext = async (task: FrameTask, readPicture: PictureReader) => {
    for (; await skipTo(frame, task, session.pacer); frame++) {
      const size = task.reader.openOrPass();
      if (size) return readPicture(task, size, session.pacer);
      task.next++;
    }
    return undefined;
  };
  try {
    for (; ; frame++) {
      const readPicture = pictureReader(options);
      const picture = await session.run((task) => readNext(task, readPicture));
      if (!picture) return;
      yield picture;
    }
  } finally {
    session.close();
  }
}

type PictureReader = (task: FrameTask, size: Uint32Array, pacer: Pacer) => Promise<Picture>;

/** Reads one frame. If that is begun again in the full decoders, the callbacks still see one picture. */
function pictureReader(options: Options): PictureReader {
  const onProgress = forwardOnly(options);
  let begun: Uint8Array<ArrayBuffer> | undefined;
  return async (task, [width = 0, height = 0], pacer) => {
    const { reader } = task;
    const frame = task.next++;
    const bytes = begun ?? allocate(width, height, 4);
    const data = new Uint8ClampedArray(bytes.buffer);
    const picture = (): Picture => ({
      width,
      height,
      data,
      frame,
      ...(reader.report() as FrameReport),
    });
    if (!begun) options.onStart?.(picture());
    begun = bytes;
    await fill(pacer, width * height, onProgress, () => reader.paintBand(bytes));
    return picture();
  };
}
