import type { Channel } from "../../lib/index.ts";

export function totalBits(channels: Channel[]): number {
  return channels.reduce((sum, { bits }) => sum + bits, 0);
}
