// What `compare` takes and gives.

import type { Point, Size } from "../geometry.ts";
import type { Options, Pixels } from "../types.ts";

/** How to compare two files. */
export interface CompareOptions extends Pick<Options, "limits" | "signal"> {
  /**
   * How far a channel may differ before its pixel counts, as a fraction of the full range.
   * @default 0
   */
  tolerance?: number;
  /**
   * Compare only this frame, counted from 0. Left out, all frames are compared. A still PNG can be
   * compared with any frame of the other file.
   */
  frame?: number;
  /**
   * Compare sRGB colours, even where the stored samples could be compared.
   * @default false
   */
  srgb?: boolean;
  /**
   * Add the `diff` picture to the result.
   * @default false
   */
  diff?: boolean;
}

/** How two files differ. Their pictures are the same if `sameSize` is true and `differing` is 0. */
export interface Comparison {
  /** Whether the files have as many frames to compare, and each pair of frames has one size. */
  sameSize: boolean;
  /** How many frames each file has. */
  frameCounts: [a: number, b: number];
  /** The first pair of frames whose sizes differ. They are lined up at their top left corners. */
  sizeMismatch?: { frame: number; a: Size; b: Size };
  /** How many pixels were compared: those that both files have. */
  pixels: number;
  /** How many pixels differ by more than `tolerance` in any channel, or by NaN or infinity. */
  differing: number;
  /** The pixels that differ by NaN or infinity. `largest`, `rmse` and `psnr` leave such differences out. */
  notFinite?: { count: number; frame: number; at: Point };
  /** The largest difference in any channel, as a fraction of the full range. */
  largest: number;
  /** Where the largest difference is, unless there is none. */
  at?: Point;
  /** The frame that `at` is in. */
  frame?: number;
  /** The root mean square of the differences in all pixels and channels, as a fraction of the full range. */
  rmse: number;
  /** The peak signal-to-noise ratio in decibels. It is `Infinity` if `rmse` is 0. */
  psnr: number;
  /** What the figures do not tell. */
  notes: ComparisonNote[];
  /** With `options.diff`: the frame that differs most, as a picture for `toPng` or `ImageData`. */
  diff?: DiffPicture;
}

/** Something to know when reading the figures. */
export interface ComparisonNote {
  /**
   * More kinds may be added.
   *
   * - `color`: stored samples were compared, but the colour spaces or profiles differ.
   * - `alpha`: the differences may all come from the rounding of premultiplied alpha.
   * - `orientation`: the frames state different orientations, and were turned upright.
   * - `hidden`: pixels that are transparent in both files have different colours.
   * - `precision`: a file stores more bits than were compared.
   * - `channels`: channels besides colour and alpha were not compared.
   * - `file`: reading one of the files gave a warning.
   */
  kind: "color" | "alpha" | "orientation" | "hidden" | "precision" | "channels" | "file";
  /** For people. The wording may change. */
  message: string;
  /** The file that a note of the kind `file` is about. */
  side?: "a" | "b";
}

/**
 * Black where the files agree, and white where they differ by NaN or infinity. Red, green and blue show
 * as themselves, and other channels as grey. It has the size of `a`, and is transparent outside `b`.
 */
export interface DiffPicture extends Pixels {
  /** The frame that it shows. */
  frame: number;
  /** What the differences are multiplied by, so that the largest is all but white. */
  gain: number;
}
