import type { Feeder } from "./feeder.ts";
import { type FrameReport, fill, forwardOnly, readFrame, readFrames } from "./frame.ts";
import type { FrameReader } from "./generated/decoders/glue.js";
import { deferFailure } from "./source.ts";
import type { ChannelStatistics, FrameStatistics, Options, Source } from "./types.ts";

/**
 * Measures every stored channel of one frame, in one pass and without holding the frame.
 *
 * With `partial`, rows that are lost do not count.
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
  return (await readFrame(source, { ...options, coalesce: false }, true, measurer(options)))
    .channels;
}

/** Like `statistics`, for every frame in turn. */
export function frameStatistics(
  source: Source,
  options: Options = {},
): AsyncIterable<FrameStatistics> {
  deferFailure(source);
  return readFrames(source, { ...options, coalesce: false, frame: 0 }, true, () =>
    measurer(options),
  );
}

function measurer(
  options: Options,
): (reader: FrameReader, pacer: Feeder) => Promise<FrameStatistics> {
  const onProgress = forwardOnly(options);
  return async (reader, pacer) => {
    const [width = 0, height = 0] = reader.size();
    if (options.measuresNothing) reader.selectRows();
    else reader.selectStatistics();
    await fill(reader, pacer, new Uint8Array(), width * height, onProgress);
    const { frame, warnings, info }: FrameReport = reader.report();
    const measured = options.measuresNothing ? [] : info.channels;
    const channels = measured.map((channel, index) => {
      const [min, max, mean, standardDeviation, nan, infinite, below, above] =
        reader.statistics(index);
      return { ...channel, min, max, mean, standardDeviation, nan, infinite, below, above };
    });
    return { frame, warnings, channels };
  };
}
