// The numbers that a user reads values in. Inside, all run from 0 to 1.

import { significant } from "../../shared/wording.ts";
import type { ChannelChoice } from "../open-file.ts";

/** Whether the values that show in this channel, or with none in all, are sRGB colours. */
export function isEncodedIn(channel: ChannelChoice | undefined): boolean {
  return !channel || (channel.group === "displayed" && channel.index < 3);
}

/** A sample in its unit. A level that has been through single precision comes out whole again. */
export function inUnit(value: number, unit: number): number {
  const scaled = value * unit;
  const level = Math.round(value * unit);
  const isLevel = unit > 1 && level !== 0 && Math.abs(scaled - level) < 0.005;
  return isLevel ? level : significant(scaled);
}
