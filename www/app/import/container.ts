// A file taken apart into stills, which is the one thing that every browser decodes exactly.

import type { DecodeError } from "../../lib/index.ts";
import type { Point, Size } from "../../shared/geometry.ts";

export type Bytes = Uint8Array<ArrayBuffer>;

export interface Frame extends Point {
  /**
   * The pieces of a file in the same format that holds only this frame's pixels, if it has any.
   * @throws {DecodeError} If they prove to be damaged.
   */
  still(): Bytes[];
  milliseconds: number;
  /** Whether the page shows through where it is translucent. Otherwise it replaces its area. */
  blends: boolean;
  /** What becomes of its area before the next frame is drawn. */
  dispose: "keep" | "clear" | "restore";
}

export interface Container {
  /** The frames that are whole. */
  frames: Frame[];
  /** What the frames are drawn on. A still picture needs none. */
  page?: Size;
  /** How often they play, or 0 for ever. */
  iterations?: number;
  /** Whether the file has anything besides pixels and timing, such as a profile or a comment. */
  hasMetadata?: boolean;
  /** Why frames or pixels may be missing. */
  damage?: DecodeError;
}

export function stillFrame(still: Frame["still"]): Frame {
  return { still, x: 0, y: 0, milliseconds: 0, blends: false, dispose: "keep" };
}
