import { allocate, type OpenFrame, readFrame, readFrames } from "./frame.ts";
import { pixelArray } from "./settings.ts";
import { deferFailure } from "./source.ts";
import type { Options, Picture, PixelFormat, Source } from "./types.ts";

type OptionsFor<Format extends PixelFormat> = Options<Format> & {
  /** Required here, since it decides the type of the pixels. */
  pixelFormat: Format;
};

/** Decodes one frame at the precision that `options.pixelFormat` names. */
export function decode<Format extends PixelFormat>(
  source: Source,
  options: OptionsFor<Format>,
): Promise<Picture<Format>>;
/**
 * Decodes one frame to RGBA pixels: the first frame, unless `options.frame` chooses another.
 *
 * The file may be compressed with gzip, bzip2, xz or compress. Reading can stop at the end of the
 * frame, so later damage may go unnoticed; `check` reads everything.
 *
 * @example
 * const { data, width, height } = await decode(file);
 * context.putImageData(new ImageData(data, width, height), 0, 0);
 *
 * @throws {DecodeError} If the file cannot be read as a picture.
 * @throws {RangeError} If the file has no such frame, or an option is invalid.
 */
export function decode(source: Source, options?: Options): Promise<Picture>;
export function decode<Format extends PixelFormat>(
  source: Source,
  options: Options<Format> = {},
): Promise<Picture<Format>> {
  return readFrame(source, options, false, (frame) => readPicture(frame, options));
}

/** Decodes every frame at the precision that `options.pixelFormat` names. */
export function frames<Format extends PixelFormat>(
  source: Source,
  options: OptionsFor<Format>,
): AsyncIterable<Picture<Format>>;
/**
 * Decodes every frame in order, each only when the loop asks for it. A Plan 9 font has no frames.
 *
 * With `partial`, a frame whose header is damaged is skipped, and the warning about it is attached
 * to a neighbouring frame.
 *
 * From a stream, each frame is yielded once it has arrived, and its bytes are then freed. If the
 * stream pauses at the end of a frame, the picture is yielded without waiting for what follows. Its
 * `warnings` and `info.sections` can then still grow, until the next picture is yielded or the loop
 * ends.
 *
 * @example
 * for await (const picture of frames(file)) show(picture);
 *
 * @throws {DecodeError} On reaching a frame that cannot be read.
 */
export function frames(source: Source, options?: Options): AsyncIterable<Picture>;
export function frames<Format extends PixelFormat>(
  source: Source,
  options: Options<Format> = {},
): AsyncIterable<Picture<Format>> {
  deferFailure(source);
  return framesFrom(source, { ...options, frame: 0 });
}

/** Like `frames`, but starts at `options.frame`. */
export function framesFrom<Format extends PixelFormat = "rgba8">(
  source: Source,
  options: Options<Format>,
): AsyncGenerator<Picture<Format>, void> {
  return readFrames(source, options, false, (frame) => readPicture(frame, options));
}

async function readPicture<Format extends PixelFormat>(
  frame: OpenFrame,
  options: Options<Format>,
): Promise<Picture<Format>> {
  const { width, height } = frame.reader.size();
  const Samples = pixelArray(options);
  const bytes = allocate(width, height, 4 * Samples.BYTES_PER_ELEMENT);
  const data = new Samples(bytes.buffer) as Picture<Format>["data"];
  const picture = (): Picture<Format> => ({ width, height, data, ...frame.reader.report() });
  options.onStart?.(picture());
  await frame.fill(bytes, options);
  return picture();
}
