// One channel as grey, and how often each level occurs.

import type { Channel, Pixels, Plane } from "../lib/index.ts";
import { Pacer } from "../platform/pacer.ts";
import type { Surface } from "./surface.ts";

/** The values that show as black and as white. */
export type Scale = [black: number, white: number];

const PIXELS_PER_STEP = 1 << 17;

export async function displayedChannel(
  { width, height, data }: Pixels,
  index: number,
): Promise<Surface> {
  const levels = new Uint8ClampedArray(width * height);
  await inSteps(levels.length, (start, end) => {
    for (let at = start; at < end; at++) levels[at] = data[at * 4 + index] ?? 0;
  });
  return { width, height, data: levels, isGray: true };
}

/** The sample that stands for 1. */
export function unitOfChannel({ bits, float }: Channel): number {
  return float ? 1 : 2 ** bits - 1;
}

/** Whether it has no full level, and so shows from its lowest value to its highest. */
export function isStretched({ float, kind }: Channel): boolean {
  return float || kind === "depth" || kind === "index";
}

export async function storedChannel(plane: Plane): Promise<{ surface: Surface; scale: Scale }> {
  const { width, height, data } = plane;
  const extent = isStretched(plane) ? await rangeOf(data) : undefined;
  const scale: Scale = extent ?? [0, unitOfChannel(plane)];
  const [black, gain] = [scale[0], 255 / (scale[1] - scale[0])];
  const levels = new Uint8ClampedArray(width * height);
  await inSteps(levels.length, (start, end) => {
    for (let at = start; at < end; at++) levels[at] = (Number(data[at]) - black) * gain;
  });
  return { surface: { width, height, data: levels, isGray: true }, scale };
}

/** Counts of each level: one list for grey, or else for red, green and blue. Clear pixels are left out. */
export async function histogram({ width, height, data, isGray }: Surface): Promise<number[][]> {
  const lanes = isGray ? 1 : 3;
  const counts = new Float64Array(lanes * 256);
  const count = (bin: number) => {
    counts[bin] = (counts[bin] ?? 0) + 1;
  };
  let hasColor = false;
  await inSteps(width * height, (start, end) => {
    for (let at = start; at < end; at++) {
      if (isGray) {
        count(data[at] ?? 0);
      } else if (data[at * 4 + 3]) {
        const red = data[at * 4] ?? 0;
        const green = data[at * 4 + 1] ?? 0;
        const blue = data[at * 4 + 2] ?? 0;
        count(red);
        count(256 + green);
        count(512 + blue);
        hasColor ||= red !== green || red !== blue;
      }
    }
  });
  return Array.from({ length: hasColor ? 3 : 1 }, (_, lane) => [
    ...counts.subarray(lane * 256, (lane + 1) * 256),
  ]);
}

/** Whether the colours, or the greys, reach over so many levels. Most pictures soon show that they do. */
export async function spans({ data, isGray }: Surface, levels: number): Promise<boolean> {
  let [lowest, highest] = [255, 0];
  await inSteps(data.length, (start, end) => {
    for (let at = start; at < end && highest - lowest < levels; at++) {
      if (!isGray && (at % 4 === 3 || !data[at | 3])) continue;
      lowest = Math.min(lowest, data[at] ?? 0);
      highest = Math.max(highest, data[at] ?? 0);
    }
  });
  return highest - lowest >= levels;
}

/** The lowest and highest finite values, if they differ. */
async function rangeOf(data: Plane["data"]): Promise<Scale | undefined> {
  let [lowest, highest] = [Infinity, -Infinity];
  await inSteps(data.length, (start, end) => {
    for (let at = start; at < end; at++) {
      const value = Number(data[at]);
      if (!Number.isFinite(value)) continue;
      lowest = Math.min(lowest, value);
      highest = Math.max(highest, value);
    }
  });
  return lowest < highest ? [lowest, highest] : undefined;
}

async function inSteps(length: number, work: (start: number, end: number) => void): Promise<void> {
  const pacer = new Pacer();
  for (let start = 0; start < length; start += PIXELS_PER_STEP) {
    work(start, Math.min(length, start + PIXELS_PER_STEP));
    await pacer.pause();
  }
}
