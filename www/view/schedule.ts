// Which frame of a sequence to show next, and when.

import type { Outline } from "../engine/outline.ts";

/** A frame, and the time at which it should be displayed. */
export interface ScheduledFrame {
  frame: number;
  /** When the frame is due, on the clock of `performance.now`. */
  due: number;
  /** How many passes through the sequence remain, including the current one. */
  passesLeft: number;
}

type Timing = Pick<Outline, "durations" | "isTimed" | "isSeekable" | "keyFrames">;

/** The duration of each frame in a sequence that has no timing. */
const UNTIMED_MS = 100;
/** The minimum frame duration. Without it, frames with no delay would play as fast as possible. */
const MIN_DURATION_MS = 10;
/** After a longer stall, such as a laptop's sleep, playback resumes without catching up. */
const MAX_LAG_MS = 5000;
/**
 * How many composed frames may be decoded without being displayed, to reach a later frame. Skipped
 * frames still take time to decode, so skipping more would only put playback further behind.
 */
const MAX_HIDDEN_DECODES = 3;

/**
 * Returns the next frame to display, or undefined at the end. To keep pace, it skips frames whose
 * time has passed by `now`. It never skips an untimed frame, or the last frame of the last pass.
 */
export function nextScheduledFrame(
  timing: Timing,
  current: ScheduledFrame,
  now: number,
  isComposed: boolean,
): ScheduledFrame | undefined {
  const next = turnAfter(timing, current);
  if (!next) return undefined;
  if (!timing.isTimed || next.due < now - MAX_LAG_MS)
    return { ...next, due: Math.max(next.due, now) };
  let chosen = next;
  let hiddenDecodes = 0;
  for (
    let turn = turnAfter(timing, next);
    turn && turn.due <= now;
    turn = turnAfter(timing, turn)
  ) {
    const isSeekPoint =
      turn.frame === 0 || (timing.isSeekable && (!isComposed || timing.keyFrames[turn.frame]));
    hiddenDecodes = isSeekPoint ? 0 : hiddenDecodes + 1;
    if (hiddenDecodes <= (isComposed ? MAX_HIDDEN_DECODES : 0)) chosen = turn;
  }
  return chosen;
}

function turnAfter(
  { durations, isTimed }: Timing,
  { frame, due, passesLeft }: ScheduledFrame,
): ScheduledFrame | undefined {
  const end = due + (isTimed ? Math.max(MIN_DURATION_MS, durations[frame] ?? 0) : UNTIMED_MS);
  if (frame < durations.length - 1) return { frame: frame + 1, due: end, passesLeft };
  return passesLeft > 1 ? { frame: 0, due: end, passesLeft: passesLeft - 1 } : undefined;
}
