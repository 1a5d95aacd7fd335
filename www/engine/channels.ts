// Renders a single channel as grey, and builds histograms of 8-bit levels.

import type { Channel, Loss, Picture, PixelFormat, Plane } from "../lib/index.ts";
import { unitOfChannel } from "../lib/internal.ts";
import { Pacer } from "../platform/pacer.ts";
import type { Size } from "../shared/geometry.ts";
import { depth } from "../shared/wording.ts";
import type { Surface } from "./surface.ts";

/** The sample values that are displayed as black and as white. */
export type Scale = [black: number, white: number];

const ALPHA_INDEX = 3;
const CHUNK_LENGTH = 1 << 17;

/** Renders one channel of a decoded RGBA picture as grey. */
export async function displayedChannel(picture: Picture, index: number): Promise<Surface> {
  const { width, height, data } = picture;
  const levels = new Uint8ClampedArray(width * height);
  await inChunks(levels.length, (start, end) => {
    for (let at = start; at < end; at++) levels[at] = data[at * 4 + index] ?? 0;
  });
  return surfaceOf(picture, levels, maskOfColors(picture, index));
}

/**
 * Returns a mask that hides the lost pixels of an incomplete picture when one colour channel is
 * displayed. Lost pixels are transparent, so the mask is 0 wherever alpha is 0. Returns undefined
 * for a complete picture, and for the alpha channel.
 */
export function maskOfColors(
  { width, height, data, info }: Picture<PixelFormat>,
  index: number,
): Uint8Array<ArrayBuffer> | undefined {
  if (!info.isIncomplete || index === ALPHA_INDEX) return undefined;
  return new Uint8Array(width * height).map((_, at) => (data[at * 4 + ALPHA_INDEX] ? 255 : 0));
}

/** Makes a surface from grey levels. It is transparent wherever `mask` is 0. */
async function surfaceOf(
  { width, height }: Size,
  levels: Uint8ClampedArray<ArrayBuffer>,
  mask: Uint8Array | undefined,
): Promise<Surface> {
  if (!mask) return { width, height, data: levels, isGray: true };
  const data = new Uint8ClampedArray(4 * levels.length);
  await inChunks(levels.length, (start, end) => {
    for (let at = start; at < end; at++) {
      if (!mask[at]) continue;
      data.fill(levels[at] ?? 0, 4 * at, 4 * at + ALPHA_INDEX);
      data[4 * at + ALPHA_INDEX] = 255;
    }
  });
  return { width, height, data };
}

/**
 * Whether a channel has no natural maximum. Such a channel is stretched for display, so that its
 * lowest value is black and its highest is white.
 */
export function isStretched({ float, kind }: Channel): boolean {
  return float || kind === "depth" || kind === "index";
}

/** Renders a stored channel as grey. `mask` is 0 for the samples that were lost to damage. */
export async function storedChannel(
  plane: Plane,
  mask?: Uint8Array,
): Promise<{ surface: Surface; scale: Scale }> {
  const { width, height, data } = plane;
  const extent = isStretched(plane) ? await rangeOf(data, mask) : undefined;
  const scale: Scale = extent ?? [0, unitOfChannel(plane)];
  const black = scale[0];
  const gain = 255 / (scale[1] - scale[0]);
  const levels = new Uint8ClampedArray(width * height);
  await inChunks(levels.length, (start, end) => {
    for (let at = start; at < end; at++) levels[at] = (Number(data[at]) - black) * gain;
  });
  return { surface: await surfaceOf(plane, levels, mask), scale };
}

/**
 * Lists what is lost by reducing these channels to 8 bits. `scale` is given if a single stored
 * channel is displayed.
 */
export function lossesAt8Bits(channels: Channel[], scale: Scale | undefined): Loss[] {
  const deep = channels.find(({ bits }) => bits > 8);
  const stretched = scale && channels.some(isStretched);
  const messages = [
    deep && `${depth(deep)} samples are rounded to 8 bits`,
    stretched && `the values from ${scale[0]} to ${scale[1]} are stretched from black to white`,
  ];
  return messages.flatMap((message) => (message ? [{ kind: "precision", message }] : []));
}

/**
 * Counts the pixels at each level, ignoring fully transparent ones. Returns one list for a grey
 * picture, and otherwise one each for red, green and blue.
 */
export async function histogram({ width, height, data, isGray }: Surface): Promise<number[][]> {
  const lanes = isGray ? 1 : 3;
  const counts = new Float64Array(lanes * 256);
  const count = (bin: number) => {
    counts[bin] = (counts[bin] ?? 0) + 1;
  };
  let hasColor = false;
  await inChunks(width * height, (start, end) => {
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

/**
 * Whether the highest and lowest colour samples are at least `levels` apart, ignoring fully
 * transparent pixels. Stops comparing as soon as two samples are that far apart, which is early in
 * most pictures.
 */
export async function spans({ data, isGray }: Surface, levels: number): Promise<boolean> {
  let lowest = 255;
  let highest = 0;
  await inChunks(data.length, (start, end) => {
    for (let at = start; at < end && highest - lowest < levels; at++) {
      if (!isGray && (at % 4 === 3 || !data[at | 3])) continue;
      lowest = Math.min(lowest, data[at] ?? 0);
      highest = Math.max(highest, data[at] ?? 0);
    }
  });
  return highest - lowest >= levels;
}

/**
 * Returns the lowest and highest finite values, or undefined if they are equal or there are none.
 */
async function rangeOf(data: Plane["data"], mask?: Uint8Array): Promise<Scale | undefined> {
  let lowest = Infinity;
  let highest = -Infinity;
  await inChunks(data.length, (start, end) => {
    for (let at = start; at < end; at++) {
      const value = Number(data[at]);
      if (!Number.isFinite(value) || mask?.[at] === 0) continue;
      lowest = Math.min(lowest, value);
      highest = Math.max(highest, value);
    }
  });
  return lowest < highest ? [lowest, highest] : undefined;
}

/** Calls `work` on consecutive ranges of indices, yielding the thread periodically. */
async function inChunks(length: number, work: (start: number, end: number) => void): Promise<void> {
  const pacer = new Pacer();
  for (let start = 0; start < length; start += CHUNK_LENGTH) {
    work(start, Math.min(length, start + CHUNK_LENGTH));
    await pacer.pause();
  }
}
