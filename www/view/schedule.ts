// Which frame of a sequence to show next, and when.

import type { Outline } from "../engine/outline.ts";

export interface Turn {
  frame: number;
  /** On the clock of `performance.now`. */
  due: number;
  /** With the one that is under way. */
  passesLeft: number;
}

type Timing = Pick<Outline, "durations" | "isTimed" | "isSeekable" | "keyFrames">;

/** For pages, which have no timing of their own. */
const UNTIMED_MS = 100;
/** Frames without a delay would otherwise be painted as fast as they can be. */
const MIN_DURATION_MS = 10;
/** After a longer hold-up, such as a laptop's sleep, the clock is set anew. */
const MAX_LAG_MS = 5000;
/** Such frames are decoded all the same, so skipping ever more of them would only fall further behind. */
const MAX_HIDDEN_DECODES = 3;

/** Skips the frames whose time is over by `now`, but never a page or the very last. Nothing at the end. */
export function nextTurn(
  timing: Timing,
  current: Turn,
  now: number,
  isComposed: boolean,
): Turn | undefined {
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
  { frame, due, passesLeft }: Turn,
): Turn | undefined {
  const end = due + (isTimed ? Math.max(MIN_DURATION_MS, durations[frame] ?? 0) : UNTIMED_MS);
  if (frame < durations.length - 1) return { frame: frame + 1, due: end, passesLeft };
  return passesLeft > 1 ? { frame: 0, due: end, passesLeft: passesLeft - 1 } : undefined;
}
