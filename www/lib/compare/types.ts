// The options and results of `compare`.

import type { Point, Size } from "../geometry.ts";
import type { Options, Pixels } from "../types.ts";

/** How to compare two files. */
export interface CompareOptions extends Pick<Options, "limits" | "signal"> {
  /**
   * How much a channel may differ before its pixel counts as differing, as a fraction of the full
   * range, from 0 to 1. One 8-bit level is `1 / 255`.
   * @default 0
   */
  tolerance?: number;
  /**
   * Compare only the frame with this index, from 0. By default all frames are compared. A still PNG
   * can be compared with any frame of the other file.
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
  /**
   * Whether the files have the same number of frames to compare, and the two frames of each pair
   * have the same size.
   */
  sameSize: boolean;
  /** How many frames each file has. */
  frameCounts: [a: number, b: number];
  /**
   * The first pair of frames whose sizes differ. Such frames are aligned at their top left corners.
   */
  sizeMismatch?: { frame: number; a: Size; b: Size };
  /** How many pixels were compared: those that both files have. */
  pixels: number;
  /**
   * How many pixels differ by more than `tolerance` in any channel. A difference that involves NaN
   * or infinity always counts. This is ImageMagick's `AE` metric.
   */
  differing: number;
  /**
   * How many pixels have a difference that involves NaN or infinity, with the frame and position of
   * the first such pixel. `largest`, `rmse` and `psnr` leave such differences out.
   */
  notFinite?: { count: number; frame: number; at: Point };
  /**
   * The largest difference in any channel, as a fraction of the full range (ImageMagick's `PAE`).
   */
  largest: number;
  /** The position of the largest difference. Undefined if `largest` is 0. */
  at?: Point;
  /** The frame that `at` is in. */
  frame?: number;
  /**
   * The root mean square of the differences in all pixels and channels, as a fraction of the full
   * range (ImageMagick's `RMSE`). Grey counts as three channels. Alpha counts if either picture has
   * it, as with `-channel RGBA` in ImageMagick 6.
   */
  rmse: number;
  /**
   * The peak signal-to-noise ratio in decibels: -20 log10(`rmse`). It is `Infinity` if `rmse` is 0.
   */
  psnr: number;
  /** Caveats about the measurements, such as channels that were not compared. */
  notes: ComparisonNote[];
  /**
   * The amplified difference of the frame that differs most, as a picture for `toPng` or
   * `ImageData`. Present only with `options.diff`.
   */
  diff?: DiffPicture;
}

/** A caveat about the measurements of a comparison. */
export interface ComparisonNote {
  /**
   * The kind of caveat. Later releases may add kinds.
   *
   * - `color`: stored samples were compared, but the colour spaces or profiles differ.
   * - `alpha`: the differences may all come from the rounding of premultiplied alpha.
   * - `orientation`: the frames state different orientations, and were turned upright.
   * - `hidden`: pixels that are transparent in both files have different colours.
   * - `precision`: a file stores more bits than were compared.
   * - `channels`: channels besides colour and alpha were not compared.
   * - `file`: reading one of the files produced a warning.
   */
  kind: "color" | "alpha" | "orientation" | "hidden" | "precision" | "channels" | "file";
  /** The caveat, for display. The wording may change. */
  message: string;
  /** The file that a note of the kind `file` is about. */
  side?: "a" | "b";
}

/**
 * A picture of the difference. It is black where the files agree, and white where the difference
 * involves NaN or infinity. Differences in red, green and blue appear in those colours, and those
 * in other channels as grey. The picture has the size of file `a`, and is transparent where file
 * `b` has no pixels.
 */
export interface DiffPicture extends Pixels {
  /** The index of the frame that the picture shows. */
  frame: number;
  /** The factor that the differences are multiplied by, so that the largest is nearly white. */
  gain: number;
}
