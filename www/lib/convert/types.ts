// The options and results of `convert`.

import type { EncodeOptions } from "../encode/types.ts";
import type { Warning } from "../info.ts";
import type { Loss } from "../loss.ts";
import type { Options } from "../types.ts";

export type { Loss };

/** The options of `convert`: the output `format` with its own options, and the reading options. */
export type ConvertOptions = ConversionChoices & (EncodeOptions | PngOptions);

/** How to write a PNG. */
export interface PngOptions {
  /** The output format. PNG has no options of its own. An animation becomes an APNG. */
  format: "png";
}

interface ConversionChoices
  extends Omit<Options, "frame" | "pixelFormat" | "details" | "onStart" | "onProgress"> {
  /**
   * Keep more than the pixels. Without `keep`, the result is 8-bit sRGB with little metadata. With
   * it, what is kept depends on the output format, and `losses` lists the rest:
   *
   * - The same format as the source (except PNG): the frames are kept as they are stored, unless
   *   other options ask for different samples.
   * - PNG: 16 bits, profiles, text, resolution, position, an animation, and a Plan 9 image's
   *   channel layout and glyph table.
   * - MIFF: 16 bits and floats, profiles, text, resolution, position, and frames with their timing.
   * - picfile: text, resolution, position and frames.
   * - Plan 9: position, frames, and any channel layout and glyph table that an earlier conversion
   *   saved in the source PNG.
   *
   * If the format changes, colour spaces such as CMYK, Lab and linear RGB are still converted to
   * sRGB.
   * @default false
   */
  keep?: boolean;
  /**
   * Called by `convert` as soon as the output's bytes are ready. More losses and warnings may be
   * added to `file` afterwards.
   * @internal
   */
  onWritten?: (file: ConvertedFrame) => void;
  /**
   * Fails the conversion once its `Store` has allocated more bytes than this in total. Unlike the
   * `limits` option, it never changes the result of a conversion that succeeds.
   * @internal
   */
  maxLentBytes?: number;
  /**
   * Reads on to the checksum of a compression wrapper such as gzip, however far past the converted
   * frame that checksum is.
   * @internal
   */
  verifiesWrapper?: boolean;
  /**
   * Refuses a PNG that has any damaged chunk or lacks its end, even if its pixels can be read.
   * @internal
   */
  verifiesChunks?: boolean;
  /**
   * The index of the one frame to convert, from 0, or `"all"` for as many as the format can hold.
   *
   * The default is all frames if `keep` is set, or if a source other than PNG is converted to MIFF.
   * Otherwise it is the first frame, or a PNG's still picture. Frames that are left out are listed
   * in `losses`, unless one frame was chosen by its index.
   */
  frame?: number | "all";
  /** Called as the work advances. `done` and `total` count bytes of the source. */
  onProgress?: (done: number, total: number) => void;
}

/** A converted file. */
export interface Converted {
  /** The whole file. */
  bytes: Uint8Array<ArrayBuffer>;
  /** What the source has and `bytes` lacks. The conversion is exact only if this is empty. */
  losses: Loss[];
  /** The problems in the source. Also warns if other programs will not read `bytes` correctly. */
  warnings: Warning[];
}

/** One frame as a file of its own. */
export interface ConvertedFrame extends Converted {
  /** The frame's index in the source, from 0. */
  frame: number;
}
