// Formats a channel's statistics for the viewer's panel and the command.

import type { ChannelStatistics } from "../lib/index.ts";
import { grouped, sampleValue } from "./wording.ts";

export function measures(channel: ChannelStatistics): string {
  const { min, max, mean, standardDeviation, nan, infinite, below, above } = channel;
  const [lowest, highest] = [min, max].map((value) => sampleValue({ ...channel, value }));
  const [middle, spread] = [mean, standardDeviation].map((value) => Number(value.toPrecision(6)));
  const counts = Object.entries({ NaN: nan, infinite, "below 0": below, "above 1": above });
  return [
    Number.isNaN(min)
      ? "no finite sample"
      : `${lowest} to ${highest}, mean ${middle}, deviation ${spread}`,
    ...counts.flatMap(([what, count]) => (count > 0 ? `${grouped(count)} ${what}` : [])),
  ].join(", ");
}
