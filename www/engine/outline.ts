import type { FileInfo, FrameInfo } from "../lib/index.ts";
import type { FramePlace } from "../lib/internal.ts";
import { isSameSize } from "../shared/geometry.ts";
import { isDamage } from "../shared/problem.ts";

/** What the page needs of a file as a whole. It stays small however many frames there are. */
export interface Outline extends Pick<FileInfo, "format" | "subfont" | "font" | "warnings"> {
  /** The offset of each frame. */
  starts: Float64Array;
  /** Whether reading may start at any of those. After a damaged or unsupported frame, it matters where it started. */
  isSeekable: boolean;
  /** 1 for each frame that composing may start at, since nothing before it shows in it or after it. */
  keyFrames: Uint8Array;
  /** In milliseconds. All are 0 if the frames are pages. */
  durations: Float64Array;
  isTimed: boolean;
  /** How many times a sequence plays; 0 is forever. */
  iterations: number;
  /** Whether composing the frames could show anything else than storing them does. */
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

/** The nearest frame from which reading gives `frame` just as it would from the start. */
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

/** The options for reading some of a frame as it is stored. */
export function storedFrameAt(
  outline: Outline | undefined,
  frame: number,
): { frame: number; startAt?: FramePlace } {
  const place = startFor(outline, frame);
  return { frame, startAt: place && { ...place, end: place.offset } };
}

/** The `first` frame sets the size of the page. */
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

function isPartOfPage({ page, width, height }: FrameInfo): boolean {
  if (!page) return false;
  return (
    page.x !== 0 ||
    page.y !== 0 ||
    (page.width || width) !== width ||
    (page.height || height) !== height
  );
}
