import { allocate, type FrameReport, fill, forwardOnly, openFrames, readFrame } from "./frame.ts";
import type { FrameReader } from "./generated/decoders/glue.js";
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
  return readFrame(source, options, false, pictureReader(options));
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
  const { pacer } = session;
  try {
    for (let first = options.frame ?? 0; ; ) {
      const readPicture = pictureReader(options);
      const picture = await session.run(async (reader) => {
        const isFound = await pacer.until(() => reader.seek(first, false, false));
        return isFound ? readPicture(reader, pacer) : undefined;
      });
      if (!picture) return;
      // The full decoders may take over, and they start from the top of the file.
      first = picture.frame + 1;
      yield picture;
    }
  } finally {
    session.close();
  }
}

/** Reads one frame. If the full decoders start it again, the callbacks still see one picture. */
function pictureReader(options: Options): (reader: FrameReader, pacer: Pacer) => Promise<Picture> {
  const onProgress = forwardOnly(options);
  let started: Uint8Array<ArrayBuffer> | undefined;
  return async (reader, pacer) => {
    const [width = 0, height = 0] = reader.size();
    const bytes = started ?? allocate(width, height, 4);
    const data = new Uint8ClampedArray(bytes.buffer);
    const picture = (): Picture => ({ width, height, data, ...(reader.report() as FrameReport) });
    if (!started) options.onStart?.(picture());
    started = bytes;
    await fill(reader, pacer, bytes, width * height, onProgress);
    return picture();
  };
}
