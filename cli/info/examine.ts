// Reads the headers, and optionally the statistics, of one file for `info`.

import type { ChannelStatistics, Source } from "../../www/lib/index.ts";
import { frameStatistics, inspect, type Options } from "../../www/lib/node.ts";
import { isDamage, toProblem } from "../../www/shared/problem.ts";
import { deferredRead, type Input, type OpenedInput, withOpened } from "../inputs.ts";
import { Pipe } from "../pipe.ts";
import type { LiveReport } from "./live-report.ts";
import type { MeasuredFile } from "./report.ts";

export interface Examined {
  /** The file's info. For a damaged file, this is the part that could be read. */
  info?: MeasuredFile;
  error?: unknown;
}

export interface Examination {
  limits: Options["limits"];
  /** Whether to compute the pixels' statistics. Doing so also finds damage in the pixel data. */
  hasStatistics: boolean;
  /** Prints the frames as they arrive, if the input is a slow pipe. */
  live?: LiveReport;
}

export async function examine(input: Input, examination: Examination): Promise<Examined> {
  const stop = new AbortController();
  const read = (opened: OpenedInput) =>
    readAll(opened, examination, stop.signal).finally(() => stop.abort());
  return withOpened(input, read).catch((error: unknown) => ({ error }));
}

async function readAll(
  opened: OpenedInput,
  { limits, hasStatistics, live }: Examination,
  signal: AbortSignal,
): Promise<Examined> {
  const strictly = { limits, signal };
  const tolerantly = { ...strictly, partial: true };
  const statistics = live?.statistics ?? [];
  const onListing = opened instanceof Pipe ? live?.follow(opened, hasStatistics) : undefined;
  const passes = {
    strict: deferredRead(opened, (source) => inspect(source, { ...strictly, onListing })),
    tolerant: deferredRead(opened, (source) => inspect(source, tolerantly).catch(() => undefined)),
    pixels:
      hasStatistics && deferredRead(opened, (source) => measure(source, statistics, tolerantly)),
  };
  const examined: Examined = await passes.strict().then(
    (info) => ({ info }),
    async (error: unknown) => ({
      info: isDamage(toProblem(error)) ? await passes.tolerant() : undefined,
      error,
    }),
  );
  if (!passes.pixels || !examined.info) return examined;
  const error = await passes.pixels().catch((error: unknown) => error);
  for (const [index, frame] of examined.info.frames.entries()) frame.statistics = statistics[index];
  return { ...examined, error: examined.error ?? error };
}

/**
 * Fills `statistics` for each frame. Returns the first warning about damage, since no other pass
 * reads the pixels and could find it.
 */
async function measure(
  source: Source,
  statistics: ChannelStatistics[][],
  options: Options,
): Promise<unknown> {
  const warnings = [];
  for await (const measured of frameStatistics(source, options)) {
    statistics[measured.frame] = measured.channels;
    warnings.push(measured.warnings);
  }
  return warnings.flat().find(isDamage);
}
