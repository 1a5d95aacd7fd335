// Properties of a frame's channels that matter for reading it at full precision.

import type { Channel, FrameInfo } from "../info.ts";

/** Returns a channel's full-scale value: 1 for floats, and otherwise the largest integer. */
export function unitOfChannel({ bits, float }: Channel): number {
  return float ? 1 : 2 ** bits - 1;
}

/** Returns the full-scale value for displaying the colours of these channels: 255, 65535 or 1. */
export function unitOfColors(channels: Channel[]): number {
  const shown = channels.filter((channel) => !isAuxiliary(channel));
  if (shown.length === 0 || shown.some(({ bits, float }) => float || bits > 16)) return 1;
  return isDeep(shown) ? 65535 : 255;
}

/** Whether a channel is neither colour nor alpha, and so has no nominal range. */
export function isAuxiliary({ kind }: Pick<Channel, "kind">): boolean {
  return kind === "depth" || kind === "extra";
}

/** Whether any channel has more than 8 bits. */
export function isDeep(channels: Channel[]): boolean {
  return channels.some(({ bits }) => bits > 8);
}

export function hasAlphaChannel({ channels }: FrameInfo): boolean {
  return channels.some(({ kind }) => kind === "alpha" || kind === "opacity");
}

/**
 * Whether decoding may have to convert the frame's colours, because it has a profile, or a colour
 * space other than RGB or grey.
 */
export function isConverted({ channels, profiles }: FrameInfo): boolean {
  return profiles.length > 0 || channels.some(({ kind }) => kind === "component");
}

/** Whether the frame's colours need floats, because 16-bit integers could round or clip them. */
export function needsFloats(info: FrameInfo): boolean {
  return isConverted(info) || unitOfColors(info.channels) === 1;
}
