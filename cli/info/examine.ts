// What `info` finds out about one file.

import type { ChannelStatistics, Source } from "../../www/lib/index.ts";
import { frameStatistics, inspect, type Options } from "../../www/lib/node.ts";
import { isDamage, toProblem } from "../../www/shared/problem.ts";
import { type Input, type Opened, open, pass } from "../inputs.ts";
import { Pipe } from "../pipe.ts";
import type { LiveReport } from "./live-report.ts";
import type { MeasuredFile } from "./report.ts";

export interface Findings {
  /** Of a damaged file, what can be read. */
  info?: MeasuredFile;
  error?: unknown;
}

export interface Examination {
  limits: Options["limits"];
  /** What the pixels are read for, if they are. Measuring finds their damage too. */
  pixels?: "damage" | "statistics";
  /** For a pipe that stays open. */
  live?: LiveReport;
}

export async function examine(input: Input, examination: Examination): Promise<Findings> {
  const stop = new AbortController();
  let opened: Opened | undefined;
  try {
    opened = await open(input);
    return await readAll(opened, examination, stop.signal);
  } catch (error) {
    return { error };
  } finally {
    stop.abort();
    if (opened instanceof Pipe) opened.close();
  }
}

async function readAll(
  opened: Opened,
  { limits, pixels, live }: Examination,
  signal: AbortSignal,
): Promise<Findings> {
  const [strictly, tolerantly] = [
    { limits, signal },
    { limits, signal, partial: true },
  ];
  const [statistics, wantsStatistics] = [live?.statistics ?? [], pixels === "statistics"];
  const measuring = { ...tolerantly, measuresNothing: !wantsStatistics };
  const onListing = opened instanceof Pipe ? live?.follow(opened, wantsStatistics) : undefined;
  const passes = {
    sound: pass(opened, (source) => inspect(source, { ...strictly, onListing })),
    damaged: pass(opened, (source) => inspect(source, tolerantly).catch(() => undefined)),
    pixels: pixels && pass(opened, (source) => measure(source, statistics, measuring)),
  };
  const findings: Findings = await passes.sound().then(
    (info) => ({ info }),
    async (error: unknown) => ({
      info: isDamage(toProblem(error)) ? await passes.damaged() : undefined,
      error,
    }),
  );
  if (!passes.pixels || !findings.info) return findings;
  const error = await passes.pixels().catch((error: unknown) => error);
  for (const [index, frame] of findings.info.frames.entries()) frame.statistics = statistics[index];
  return { ...findings, error: findings.error ?? error };
}

/** Only this reads all the pixels, so it returns any damage to them. */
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
