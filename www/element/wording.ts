// Numbers and names as the panels show them.

import type { Format } from "../lib/index.ts";

export const FORMAT_NAMES: Record<Format, string> = {
  plan9: "Plan 9 image",
  "plan9-font": "Plan 9 font",
  "plan9-text": "Plan 9 text picture",
  picfile: "picfile",
  miff: "MIFF",
};

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** The first and last byte of a half-open range. */
export function byteRange({ start, end }: { start: number; end: number }): string {
  return end - start === 1 ? `${start}` : `${start}–${end - 1}`;
}

export function sentence(message: string): string {
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}.`;
}
