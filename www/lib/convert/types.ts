// What `convert` takes and gives.

import type { EncodeOptions } from "../encode/types.ts";
import type { Warning } from "../info.ts";
import type { Loss } from "../loss.ts";
import type { Options } from "../types.ts";

export type { Loss };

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
   * Reads on to a wrapper's checksum, however far that lies behind the frame that is converted.
   * @internal
   */
  verifiesWrapper?: boolean;
  /**
   * Refuses a PNG that has any damaged chunk or lacks its end, even if its pixels can be read.
   * @internal
   */
  verifiesChunks?: boolean;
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
  /** What was wrong or doubtful in the source, and which other programs will not read `bytes`. */
  warnings: Warning[];
}

/** One frame as a file of its own. */
export interface ConvertedFrame extends Converted {
  /** Its number in the source, counted from 0. */
  frame: number;
}
