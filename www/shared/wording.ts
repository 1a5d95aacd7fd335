// Formats numbers and names for the viewer's panels and the command.

import type { Channel, FileInfo, Format, Sample } from "../lib/index.ts";

export const FORMAT_NAMES: Record<Format, string> = {
  plan9: "Plan 9 image",
  "plan9-font": "Plan 9 font",
  "plan9-text": "Plan 9 text picture",
  picfile: "picfile",
  miff: "MIFF",
};
/** Shorter names, for a thumbnail's caption. */
export const SHORT_FORMAT_NAMES = { ...FORMAT_NAMES, plan9: "Plan 9", "plan9-text": "Plan 9 text" };
export const SUBFONT_NAME = "Plan 9 subfont";

const SIZE_UNITS = ["KB", "MB", "GB", "TB"];
/** Nine significant digits are enough to distinguish any two 32-bit floats. */
const SINGLE_DIGITS = 9;
const MAX_SHOWN_CHARACTERS = 1000;

/** Returns the display name of a file's format. A Plan 9 image with a glyph table is a subfont. */
export function kindName({ format, subfont }: Pick<FileInfo, "format" | "subfont">): string {
  return subfont ? SUBFONT_NAME : FORMAT_NAMES[format];
}

/**
 * Adds thousands separators. Avoids `toLocaleString`, whose first call would delay the first
 * picture.
 */
export function grouped(count: number): string {
  return `${count}`.replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rounds to six significant digits, which a 32-bit float can always hold. */
export function significant(value: number): number {
  return Number(value.toPrecision(6));
}

export function dimensions({ width, height }: { width: number; height: number }): string {
  return `${width} × ${height}`;
}

export function byteSize(length: number): string {
  if (length < 1000) return counted(length, "byte");
  const rounded = Number(length.toPrecision(3));
  const power = Math.min(SIZE_UNITS.length, Math.floor(Math.log10(rounded) / 3));
  return `${rounded / 1000 ** power} ${SIZE_UNITS[power - 1]}`;
}

/** Formats a half-open range by its first and last values, such as `0–59`. */
export function span({ start, end }: { start: number; end: number }): string {
  return end - start <= 1 ? `${start}` : `${start}–${end - 1}`;
}

export function clipped(text: string, maxLength: number): string {
  return text.length > maxLength
    ? `${text.slice(0, maxLength)}… (${grouped(text.length - maxLength)} more)`
    : text;
}

export function sentence(message: string): string {
  return `${message.charAt(0).toUpperCase()}${message.slice(1)}${message.endsWith(".") ? "" : "."}`;
}

export function hex(value: number, digits = 2): string {
  return value.toString(16).padStart(digits, "0");
}

export function hexColor(levels: readonly number[]): string {
  return `#${levels.map((level) => hex(level)).join("")}`;
}

/** Parses `#rrggbb`, with or without the `#`. Returns undefined for any other text. */
export function levelsOf(color: string): [red: number, green: number, blue: number] | undefined {
  if (!/^#?[\da-f]{6}$/i.test(color)) return undefined;
  const word = Number.parseInt(color.slice(-6), 16);
  return [word >> 16, (word >> 8) & 255, word & 255];
}

export function codePoint(code: number): string {
  return `U+${hex(code, 4).toUpperCase()}`;
}

export function depth({ bits, float }: Channel): string {
  return `${bits}-bit${float ? " float" : ""}`;
}

/** Formats a sample. A float gets the fewest digits that identify it at its own precision. */
export function sampleValue({ value, float, bits }: Sample): string {
  if (typeof value === "bigint" || !float || bits > 32) return `${value}`;
  for (let digits = 1; digits <= SINGLE_DIGITS; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return `${short}`;
  }
  return `${value}`;
}

/**
 * Makes control characters visible, as Unicode's symbols for them (the Control Pictures block) or
 * as code points. Bidirectional marks are replaced too, so that they cannot reorder text. Newlines
 * and tabs stay.
 */
export function visible(text: string): string {
  return text.replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : `‹${codePoint(code)}›`;
  });
}

/**
 * Formats channels as `8-bit red, green, blue`, or with each channel's bit depth if the bit depths
 * differ.
 */
export function channelList(channels: Channel[]): string {
  const [first] = channels;
  if (!first) return "";
  return channels.every((channel) => depth(channel) === depth(first))
    ? `${depth(first)} ${channels.map(({ name }) => name).join(", ")}`
    : channels.map((channel) => `${depth(channel)} ${channel.name}`).join(", ");
}

/** Truncates text from a file and makes its control characters visible, for a row of a panel. */
export function shortened(text: string): string {
  return visible(clipped(text, MAX_SHOWN_CHARACTERS));
}

export function totalBits(channels: Channel[]): number {
  return channels.reduce((sum, { bits }) => sum + bits, 0);
}
