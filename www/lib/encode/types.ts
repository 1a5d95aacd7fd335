// The pictures and options that `encode` takes.

import type { Animation, FrameInfo } from "../info.ts";
import type { PixelFormat, Pixels } from "../types.ts";

/** A picture to write: a decoded `Picture`, an `ImageData`, or anything of their shape. */
export interface Encodable<Format extends PixelFormat = "rgba8"> extends Pixels<Format> {
  /** Metadata for the header. Anything that the format cannot store is ignored. */
  info?: Partial<
    Pick<FrameInfo, "origin" | "resolution" | "page" | "orientation" | "isComposed" | "isTurned">
  > & {
    /**
     * The frame's timing. By default a tick is a hundredth of a second, each frame replaces the one
     * before it, and the animation loops forever.
     */
    animation?: Partial<Animation>;
  };
}

/**
 * The output format and its options. By default, the encoder chooses the channels with the fewest
 * bits per pixel that still hold the picture without loss.
 */
export type EncodeOptions = Plan9Options | PicfileOptions | MiffOptions;

/** The options that every format accepts. */
interface CommonOptions {
  /** Aborts the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/**
 * The options that apply if the chosen channels cannot represent all the picture's colours. Each
 * pixel then gets the nearest colour that they can represent.
 */
interface ReductionOptions {
  /**
   * Use Floyd-Steinberg dithering, which spreads each pixel's colour error to its neighbours.
   * @default false
   */
  dither?: boolean;
  /**
   * The colour behind transparent pixels if the channels have no alpha, in levels from 0 to 255.
   * @default [0, 0, 0]
   */
  background?: readonly [red: number, green: number, blue: number];
}

/** How to write a Plan 9 image. */
export interface Plan9Options extends CommonOptions, ReductionOptions {
  /** The output format. It premultiplies alpha, which rounds the colour of translucent pixels. */
  format: "plan9";
  /** A channel descriptor such as `k1`, `m8` or `r8g8b8a8`. */
  chan?: string;
  /**
   * Whether to compress the rows. By default they are compressed if both of these hold: compression
   * makes the file smaller, and every row fits in a block of 6000 bytes.
   */
  compressed?: boolean;
}

/** How to write a picfile. */
export interface PicfileOptions extends CommonOptions, ReductionOptions {
  /** The output format. It premultiplies alpha, which rounds the colour of translucent pixels. */
  format: "picfile";
  /**
   * The encoding: `dump` is uncompressed, `runcode` is run-length encoded, and `bitmap` is 1-bit.
   */
  type?: "dump" | "runcode" | "bitmap";
  /** The channels: grey (`m`), colour, or colour and alpha. A `bitmap` can only be `m`. */
  chan?: "m" | "rgb" | "rgba";
}

/** How to write a MIFF file. */
export interface MiffOptions extends CommonOptions {
  /** The output format. MIFF always holds the pixels exactly, at their own precision. */
  format: "miff";
  /** The compression of the pixel data. `rle` accepts only opaque pictures, and no floats. */
  compression?: "none" | "rle" | "zip";
}
