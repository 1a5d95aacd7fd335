// The numbers that a user reads values in. Inside, all run from 0 to 1.

import type { Channel } from "../../lib/index.ts";
import type { ChannelChoice } from "../open-file.ts";

/** The number that stands for 1 in the colours that these channels give. */
export function unitOfColors(channels: Channel[]): number {
  const shown = channels.filter((channel) => !isAuxiliary(channel));
  if (shown.length === 0 || shown.some(({ bits, float }) => float || bits > 16)) return 1;
  return isDeep(shown) ? 65535 : 255;
}

/** Whether it is neither colour nor alpha, and so has no range to keep to. */
export function isAuxiliary({ kind }: Pick<Channel, "kind">): boolean {
  return kind === "depth" || kind === "extra";
}

/** Whether 8 bits cannot show all that they hold. */
export function isDeep(channels: Channel[]): boolean {
  return channels.some(({ bits }) => bits > 8);
}

/** Whether the values that show in this channel, or with none in all, are sRGB colours. */
export function isEncodedIn(channel: ChannelChoice | undefined): boolean {
  return !channel || (channel.group === "displayed" && channel.index < 3);
}

/** With no more digits than a single-precision number has. */
export function significant(value: number): number {
  return Number(value.toPrecision(6));
}

/** A sample in its unit. A level that has been through single precision comes out whole again. */
export function inUnit(value: number, unit: number): number {
  const [scaled, level] = [value * unit, Math.round(value * unit)];
  const isLevel = unit > 1 && level !== 0 && Math.abs(scaled - level) < 0.005;
  return isLevel ? level : significant(scaled);
}
