import type { FileInfo, FrameInfo } from "../lib/index.ts";

/** What the page needs of a file as a whole. It stays small however many frames there are. */
export interface Outline extends Pick<FileInfo, "format" | "subfont" | "font" | "warnings"> {
  /** The offset of each frame. */
  starts: Float64Array;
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
    durations,
    isTimed,
    iterations: frames[0]?.animation?.iterations ?? 0,
    canCompose: frames.some(
      (frame) => isPartOfPage(frame) || (isSequence && (frame.page || frame.animation)),
    ),
  };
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
