import { type OpenFrame, readFrame, readFrames } from "./frame.ts";
import { deferFailure } from "./source.ts";
import type { ChannelStatistics, FrameStatistics, Options, Source } from "./types.ts";

/**
 * Computes the statistics of each stored channel of one frame, in one pass and without holding the
 * frame in memory.
 *
 * The statistics describe the samples as they are stored. For a frame with a palette, they describe
 * the indexes and not the colours. An opacity channel (inverted alpha, where 0 is opaque) is not
 * converted to alpha. Otherwise the statistics agree with ImageMagick's `identify -verbose`.
 *
 * Damage throws an error, as in `decode`, and an index outside the colormap counts as damage. With
 * `partial`, rows that are lost to damage are left out instead, and such an index is counted like
 * any other sample.
 *
 * @example
 * const [{ min, max, mean, nan }] = await statistics(file);
 *
 * @throws {DecodeError} If the file cannot be read.
 */
export async function statistics(
  source: Source,
  options: Options = {},
): Promise<ChannelStatistics[]> {
  const read = (frame: OpenFrame) => measure(frame, options);
  return (await readFrame(source, { ...options, coalesce: false }, true, read)).channels;
}

/** Like `statistics`, but yields the statistics and warnings of every frame in turn. */
export function frameStatistics(
  source: Source,
  options: Options = {},
): AsyncIterable<FrameStatistics> {
  deferFailure(source);
  const read = (frame: OpenFrame) => measure(frame, options);
  return readFrames(source, { ...options, coalesce: false, frame: 0 }, true, read);
}

async function measure(open: OpenFrame, options: Options): Promise<FrameStatistics> {
  const { reader } = open;
  reader.selectStatistics();
  await open.fill(new Uint8Array(), options);
  const { frame, warnings } = reader.report();
  const channels = reader
    .statistics()
    .map(({ channel, ...measures }) => ({ ...channel, ...measures }));
  return { frame, warnings, channels };
}
