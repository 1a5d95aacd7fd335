// What `convert` takes and gives.

import type { EncodeOptions } from "../encode/types.ts";
import type { Warning } from "../info.ts";
import type { Options } from "../types.ts";

/** The options of reading, and a format with its options. */
export type ConvertOptions = ConversionChoices & (EncodeOptions | PngOptions);

/** How to write a PNG. */
export interface PngOptions {
  /** It has no options. An animation becomes an APNG. */
  format: "png";
}

interface ConversionChoices
  extends Omit<Options, "frame" | "pixelFormat" | "details" | "onStart" | "onProgress"> {
  /**
   * Keep all that the format can hold. Without it, the result is 8-bit sRGB and has little else.
   * @default false
   */
  keep?: boolean;
  /**
   * Called by `convert` as soon as it has the bytes. The losses and warnings may still grow.
   * @internal
   */
  onWritten?: (file: ConvertedFrame) => void;
  /**
   * Gives up once the frames and what is written of them have taken more. Unlike a limit, it has no
   * bearing on a conversion that succeeds.
   * @internal
   */
  maxLentBytes?: number;
  /**
   * One frame, counted from 0, or all that the format holds. Left out, it is all with `keep`, or from
   * one of pixelrelic's formats to MIFF, and otherwise the first. A frame that is not asked for by
   * its number and not written is a loss.
   */
  frame?: number | "all";
  /** Called as work advances, in bytes of the source. */
  onProgress?: (done: number, total: number) => void;
}

/** A converted file. */
export interface Converted {
  /** The whole file. */
  bytes: Uint8Array<ArrayBuffer>;
  /** What the source has and `bytes` lacks. The conversion is exact only if this is empty. */
  losses: Loss[];
  /** What was wrong or doubtful in the source. */
  warnings: Warning[];
}

/** One frame as a file of its own. */
export interface ConvertedFrame extends Converted {
  /** Its number in the source, counted from 0. */
  frame: number;
}

/** Something in the source that the result lacks. */
export interface Loss {
  /**
   * More kinds may be added.
   *
   * - `precision`: samples that use more bits than are written were rounded.
   * - `clipped`: samples outside the nominal range were clipped.
   * - `nan`: samples that are NaN became numbers.
   * - `color`: colours were converted to sRGB.
   * - `reduced`: the channels that were chosen lack some of the colours.
   * - `flattened`: pixels were laid over a background.
   * - `blended`: composing has blended translucent pixels with the frames under them.
   * - `premultiplied`: premultiplying alpha has rounded or dropped the colour under it.
   * - `layout`: a MIFF's samples could not stay as they were stored, in the chosen compression.
   * - `channels`: channels besides colour and alpha were dropped.
   * - `frames`: frames were left out.
   * - `cropped`: composing has cut off what lies outside the page.
   * - `metadata`: text, profiles, a resolution, a place or a timing were dropped or altered.
   * - `glyphs`: a subfont's glyph table was dropped.
   * - `damage`: damage to the source has cost pixels or frames.
   */
  kind:
    | "precision"
    | "clipped"
    | "nan"
    | "color"
    | "reduced"
    | "flattened"
    | "blended"
    | "premultiplied"
    | "layout"
    | "channels"
    | "frames"
    | "cropped"
    | "metadata"
    | "glyphs"
    | "damage";
  /** What is lost, for people. The wording may change. */
  message: string;
}
