import type { FileInfo, FrameInfo } from "../lib/index.ts";
import type { FramePlace } from "../lib/internal.ts";
import { isSameSize } from "../shared/geometry.ts";
import { isDamage } from "../shared/problem.ts";

/**
 * A summary of all a file's headers. It is compact enough to send from a worker, however many
 * frames there are.
 */
export interface Outline extends Pick<FileInfo, "format" | "subfont" | "font" | "warnings"> {
  /** The byte offset of each frame. */
  starts: Float64Array;
  /**
   * Whether reading may start at any offset in `starts`. False if a frame is damaged or
   * unsupported, since the result then depends on where reading started.
   */
  isSeekable: boolean;
  /**
   * 1 for each key frame, and 0 for the others. Composing may start at a key frame, since no
   * earlier frame is visible in it or after it.
   */
  keyFrames: Uint8Array;
  /** The duration of each frame, in milliseconds. All are 0 if the frames have no timing. */
  durations: Float64Array;
  /** Whether the file is an animation: it has several frames, and at least one has a delay. */
  isTimed: boolean;
  /** How many times a sequence plays; 0 is forever. */
  iterations: number;
  /** Whether drawing a frame over the earlier frames could look different from the frame alone. */
  canCompose: boolean;
}

export function outlineOf({
  format,
  subfont,
  font,
  warnings,
  frames,
}: Omit<FileInfo, "byteLength">): Outline {
  const durations = Float64Array.from(frames, ({ animation }) =>
    animation ? (1000 * animation.delay) / animation.ticksPerSecond : 0,
  );
  const isSequence = frames.length > 1;
  const isTimed = isSequence && durations.some((duration) => duration > 0);
  return {
    format,
    subfont,
    font,
    warnings,
    starts: Float64Array.from(frames, ({ sections }) => sections[0]?.start ?? 0),
    isSeekable: !warnings.some((warning) => isDamage(warning) || warning.kind === "unsupported"),
    keyFrames: Uint8Array.from(frames, (frame) => Number(isKeyFrame(frame, frames[0] ?? frame))),
    durations,
    isTimed,
    iterations: frames[0]?.animation?.iterations ?? 0,
    canCompose: frames.some(
      (frame) => isPartOfPage(frame) || (isSequence && (frame.page || frame.animation)),
    ),
  };
}

/**
 * Returns the latest position in the file from which `frame` decodes the same as it does from the
 * file's start. Returns undefined if decoding must begin at the file's start.
 */
export function startFor(
  outline: Outline | undefined,
  frame: number,
  coalesce = false,
): FramePlace | undefined {
  if (!outline?.isSeekable) return undefined;
  const first = coalesce ? outline.keyFrames.lastIndexOf(1, frame) : frame;
  const offset = outline.starts[first];
  return offset ? { frame: first, offset, end: outline.starts[frame + 1] ?? Infinity } : undefined;
}

/**
 * Returns the options for reading only part of a stored frame. `startAt.end` is set to the frame's
 * start, so that a slow source does not read ahead through the whole frame.
 */
export function storedFrameAt(
  outline: Outline | undefined,
  frame: number,
): { frame: number; startAt?: FramePlace } {
  const place = startFor(outline, frame);
  return { frame, startAt: place && { ...place, end: place.offset } };
}

/**
 * Whether a frame covers the whole canvas (its `page`), so that no earlier frame is ever visible
 * again. The `first` frame sets the canvas's size.
 */
function isKeyFrame(frame: FrameInfo, first: FrameInfo): boolean {
  const width = first.page?.width || first.width;
  const height = first.page?.height || first.height;
  const isSized = Boolean(first.page?.width && first.page.height) || !isPartOfPage(first);
  return (
    isSized &&
    !isPartOfPage(frame) &&
    isSameSize(frame, { width, height }) &&
    !frame.channels.some(({ kind }) => kind === "alpha" || kind === "opacity") &&
    frame.animation?.dispose !== "previous"
  );
}

/** Whether a frame is offset on its canvas (its `page`), or differs from the canvas in size. */
function isPartOfPage({ page, width, height }: FrameInfo): boolean {
  if (!page) return false;
  return (
    page.x !== 0 ||
    page.y !== 0 ||
    (page.width || width) !== width ||
    (page.height || height) !== height
  );
}
