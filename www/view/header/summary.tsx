import type { JSX } from "preact";
import type { FrameInfo } from "../../lib/index.ts";
import {
  byteSize,
  channelList,
  counted,
  dimensions,
  FORMAT_NAMES,
  SUBFONT_NAME,
  totalBits,
  visible,
} from "../../shared/wording.ts";
import type { FileModel } from "../file-model.ts";

/** A part of the summary with fewer characters than this is kept on one line. */
const MIN_WRAPPING_LENGTH = 20;

export function Summary({ model }: { model: FileModel }): JSX.Element {
  const { format, frame, file } = partsOf(model);
  const [name, ...rest] = format;
  const isSequence = (model.outline.value?.starts.length ?? 0) > 1;
  return (
    <p class="summary">
      <strong>{name}</strong>
      {[...rest, ...(isSequence ? [] : frame), ...file].map((part) => (
        <>
          {" "}
          ·{" "}
          <span class={part.length < MIN_WRAPPING_LENGTH ? "whole" : undefined}>
            {withNonBreakingSizes(part)}
          </span>
        </>
      ))}{" "}
      {/* Per-frame details get their own lines, so that the rest stays still in playback. */}
      {isSequence &&
        frame.map((part, index) => (
          <span key={index} class="of-frame" title={part}>
            {part}{" "}
          </span>
        ))}
    </p>
  );
}

/** Returns the parts of a one-line summary of the file. */
export function summarise(model: FileModel): string[] {
  return Object.values(partsOf(model)).flat();
}

function partsOf(model: FileModel): Record<"format" | "frame" | "file", string[]> {
  const opened = model.opened.value;
  const outline = model.outline.value;
  const info = model.info.value;
  const format = model.format.value;
  const shown = model.shown.value;
  const isWhole = shown && !shown.info.isIncomplete && model.progress.value === undefined;
  const frames = outline?.starts.length ?? 0;
  const given = (...parts: unknown[]) =>
    parts.filter((part) => typeof part === "string").filter(Boolean);
  return {
    format: given(outline?.subfont ? SUBFONT_NAME : format && FORMAT_NAMES[format], info?.dialect),
    frame: given(
      info?.width && size(info, outline?.isTimed),
      info && visible(channelList(info.channels)),
      info && (info.compression || shown) && compression(info, Boolean(isWhole)),
    ),
    file: given(
      frames > 1 && counted(frames, "frame"),
      outline?.subfont && counted(outline.subfont.n, "glyph"),
      outline?.font && counted(outline.font.ranges.length, "range"),
      opened && byteSize(opened.content.size),
      opened?.wrapper && `${byteSize(opened.wrapper.byteLength)} in ${opened.wrapper.name}`,
    ),
  };
}

function withNonBreakingSizes(part: string): string {
  return part.replaceAll(" × ", "\u00a0×\u00a0");
}

/**
 * Formats a frame's size. For an animation, it always adds the size of the canvas (`page`), if
 * there is one, so that the text does not jump during playback.
 */
function size(frame: FrameInfo, isAnimation = false): string {
  const own = dimensions(frame);
  const { page } = frame;
  const namesPage = page?.width && page.height && (isAnimation || dimensions(page) !== own);
  return namesPage ? `${own} on a page of ${dimensions(page)}` : own;
}

/**
 * Formats the compression, with the ratio of the packed samples' size to their size in the file.
 */
function compression(
  { compression, width, height, channels, sections }: FrameInfo,
  isWhole: boolean,
): string {
  if (!compression) return "uncompressed";
  const data = sections.find(({ kind }) => kind === "pixel-data");
  if (!data || !isWhole) return compression;
  const ratio = (width * height * totalBits(channels)) / 8 / (data.end - data.start);
  return `${compression}, ${ratio < 100 ? Number(ratio.toPrecision(ratio < 10 ? 2 : 3)) : Math.round(ratio)}:1`;
}
