// What a frame's channels mean for reading it at full precision.

import type { Channel, FrameInfo } from "../info.ts";

/** The sample that stands for 1. */
export function unitOfChannel({ bits, float }: Channel): number {
  return float ? 1 : 2 ** bits - 1;
}

/** The number that stands for 1 in the colours that these channels give. */
export function unitOfColors(channels: Channel[]): number {
  const shown = channels.filter((channel) => !isAuxiliary(channel));
  if (shown.length === 0 || shown.some(({ bits, float }) => float || bits > 16)) return 1;
  return isDeep(shown) ? 65535 : 255;
}

/** Whether a channel is neither colour nor alpha, and so has no range to keep to. */
export function isAuxiliary({ kind }: Pick<Channel, "kind">): boolean {
  return kind === "depth" || kind === "extra";
}

/** Whether 8 bits cannot show all that the channels hold. */
export function isDeep(channels: Channel[]): boolean {
  return channels.some(({ bits }) => bits > 8);
}

export function hasAlphaChannel({ channels }: FrameInfo): boolean {
  return channels.some(({ kind }) => kind === "alpha" || kind === "opacity");
}

/** Whether the frame's colours may come through a profile, or from a space other than RGB and grey. */
export function isConverted({ channels, profiles }: FrameInfo): boolean {
  return profiles.length > 0 || channels.some(({ kind }) => kind === "component");
}

/** Whether 16 bits could round or clip the frame's colours. */
export function needsFloats(info: FrameInfo): boolean {
  return isConverted(info) || unitOfColors(info.channels) === 1;
}
