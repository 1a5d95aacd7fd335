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

export function Summary({ model }: { model: FileModel }): JSX.Element {
  const [format, ...rest] = summarise(model);
  return (
    <p class="summary">
      <strong>{format}</strong>
      {rest.map((part) => (
        <>
          {" "}
          · <span class={part.length < 20 ? "whole" : undefined}>{part}</span>
        </>
      ))}
    </p>
  );
}

/** The file in a line, as its parts. */
export function summarise(model: FileModel): string[] {
  const [opened, outline, info] = [model.opened.value, model.outline.value, model.info.value];
  const [format, shown] = [model.format.value, model.shown.value];
  const isWhole = shown && !shown.info.isIncomplete && model.progress.value === undefined;
  const frames = outline?.starts.length ?? 0;
  const parts = [
    outline?.subfont ? SUBFONT_NAME : format && FORMAT_NAMES[format],
    info?.dialect,
    info?.width && size(info, outline?.isTimed),
    info && visible(channelList(info.channels)),
    info && (info.compression || shown) && compression(info, Boolean(isWhole)),
    frames > 1 && counted(frames, "frame"),
    outline?.subfont && counted(outline.subfont.n, "glyph"),
    outline?.font && counted(outline.font.ranges.length, "range"),
    opened && byteSize(opened.content.size),
    opened?.wrapper && `${byteSize(opened.wrapper.byteLength)} in ${opened.wrapper.name}`,
  ];
  return parts.filter((part) => typeof part === "string").filter(Boolean);
}

/** An animation always names its page, so that the line does not jump as it plays. */
function size(frame: FrameInfo, isAnimation = false): string {
  const [own, { page }] = [dimensions(frame), frame];
  const namesPage = page?.width && page.height && (isAnimation || dimensions(page) !== own);
  return namesPage ? `${own} on a page of ${dimensions(page)}` : own;
}

/** The ratio is that of the packed samples to the bytes that hold them. */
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
