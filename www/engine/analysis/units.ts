// Converts values to the units that the user sees. Internally, full scale is always 1.

import { significant } from "../../shared/wording.ts";
import type { ChannelChoice } from "../open-file.ts";

/** Whether a channel's values are sRGB-encoded. With no channel selected, the view is in sRGB. */
export function isEncodedIn(channel: ChannelChoice | undefined): boolean {
  return !channel || (channel.group === "displayed" && channel.index < 3);
}

/**
 * Scales a value for display, so that full scale is `unit`. A result very near an integer is
 * rounded to that integer, which hides the error of single-precision floats.
 */
export function inUnit(value: number, unit: number): number {
  const scaled = value * unit;
  const level = Math.round(value * unit);
  const isLevel = unit > 1 && level !== 0 && Math.abs(scaled - level) < 0.005;
  return isLevel ? level : significant(scaled);
}
