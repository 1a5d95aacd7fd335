// The types for a web image that is split into one still image per frame. It is split because
// browsers differ in how they decode animations, but all decode still images exactly.

import type { DecodeError } from "../../lib/index.ts";
import type { Point, Size } from "../../shared/geometry.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Frame extends Point {
  /**
   * Returns the bytes, in pieces, of a still image that holds only this frame, in the original's
   * format. Returns no pieces if the frame has no pixels.
   */
  still(): Bytes[];
  /** How long the frame is displayed. */
  milliseconds: number;
  /** Whether the frame is alpha-blended over the canvas. Otherwise it replaces its area. */
  blends: boolean;
  /** What happens to the frame's area before the next frame is drawn. */
  dispose: "keep" | "clear" | "restore";
}

export interface Container {
  /** The frames whose data is complete. */
  frames: Frame[];
  /**
   * The size of the canvas that the frames are composed on. Undefined if no composing is needed.
   */
  page?: Size;
  /** How many times the animation plays, or 0 for ever. */
  iterations?: number;
  /** Whether the file has anything besides pixels and timing, such as a profile or a comment. */
  hasMetadata?: boolean;
  /** The error that may have caused frames or pixels to be missing. */
  damage?: DecodeError;
}

export function stillFrame(still: Frame["still"]): Frame {
  return { still, x: 0, y: 0, milliseconds: 0, blends: false, dispose: "keep" };
}
