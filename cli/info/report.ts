// Formats a file's headers and structure as text.

import type { ChannelStatistics, FileInfo, FrameInfo } from "../../www/lib/index.ts";
import { escaped } from "../../www/shared/escaping.ts";
import { measures } from "../../www/shared/measures.ts";
import {
  byteSize,
  channelList,
  clipped,
  counted,
  dimensions,
  kindName,
  span,
} from "../../www/shared/wording.ts";

/**
 * A cell that is wider than this does not widen its column, and only pushes the rest of its own
 * line to the right.
 */
const MAX_COLUMN_WIDTH = 28;
const MAX_VALUE_LENGTH = 200;

export interface MeasuredFile extends FileInfo {
  frames: (FrameInfo & { statistics?: ChannelStatistics[] })[];
}

export function* report(name: string, info: MeasuredFile): Generator<string> {
  yield summaryLine(name, info);
  if (info.font) yield* parts(info.font);
  for (const [index, frame] of info.frames.entries()) yield* frameLines(frame, index);
  yield* warningLines(info);
}

export function summaryLine(name: string, info: FileInfo): string {
  const { byteLength, wrapper, frames, subfont, font } = info;
  const summary = listed(
    kindName(info),
    frames.length > 1 && counted(frames.length, "frame"),
    subfont && counted(subfont.n, "glyph"),
    font && counted(font.ranges.length, "range"),
    byteSize(byteLength),
    wrapper && `${byteSize(wrapper.byteLength)} in ${wrapper.name}`,
  );
  return `${name}: ${summary}`;
}

export function frameLines(frame: MeasuredFile["frames"][number], index: number): string[] {
  return [
    `  Frame ${index}: ${outline(frame)}`,
    ...parts(frame),
    ...(frame.statistics ?? []).map((channel) => `    ${channel.name}: ${measures(channel)}`),
  ];
}

export function warningLines({ warnings }: FileInfo): string[] {
  return warnings.map(({ message }) => `  Warning: ${message}`);
}

function outline(frame: FrameInfo): string {
  const { width, channels, compression, dialect } = frame;
  return listed(width > 0 && dimensions(frame), channelList(channels), compression, dialect);
}

function listed(...items: (string | false | undefined)[]): string {
  return items.filter(Boolean).join(" · ");
}

function parts({ fields, sections }: Pick<FrameInfo, "fields" | "sections">): string[] {
  const rows = fields.map(({ name, value, meaning = "" }) => ({
    name: shortened(name),
    value: shortened(value),
    meaning,
  }));
  const widest = (column: "name" | "value") =>
    rows.reduce((width, row) => {
      const { length } = row[column];
      return length <= MAX_COLUMN_WIDTH ? Math.max(width, length) : width;
    }, 0);
  const nameWidth = widest("name");
  const valueWidth = widest("value");
  const bytes = sections.map((section) => `${section.name} ${span(section)}`).join(", ");
  return [
    ...rows.map(
      (row) => `    ${row.name.padEnd(nameWidth)}  ${row.value.padEnd(valueWidth)}  ${row.meaning}`,
    ),
    ...(bytes ? [`    Bytes: ${bytes}`] : []),
  ];
}

function shortened(text: string): string {
  return escaped(clipped(text, MAX_VALUE_LENGTH));
}
