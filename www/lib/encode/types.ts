// What `encode` takes.

import type { Animation, FrameInfo } from "../info.ts";
import type { PixelFormat, Pixels } from "../types.ts";

/** A picture to write: a decoded `Picture`, an `ImageData`, or anything of their shape. */
export interface Encodable<Format extends PixelFormat = "rgba8"> extends Pixels<Format> {
  /** What the header is to say, where the format has a place for it. */
  info?: Partial<
    Pick<FrameInfo, "origin" | "resolution" | "page" | "orientation" | "isComposed" | "isTurned">
  > & {
    /** By default a tick is a hundredth of a second, the next frame replaces this one, and they loop. */
    animation?: Partial<Animation>;
  };
}

/** A format and its options. A layout that is left out is the one of fewest bits that loses nothing. */
export type EncodeOptions = Plan9Options | PicfileOptions | MiffOptions;

/** What every format takes. */
interface CommonOptions {
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** How a picture is fitted to channels that cannot hold it. Each pixel gets the nearest colour. */
interface ReductionOptions {
  /**
   * Pass each pixel's error on to its neighbours, as Floyd and Steinberg do.
   * @default false
   */
  dither?: boolean;
  /**
   * What shows through where the channels have no alpha, in levels from 0 to 255.
   * @default [0, 0, 0]
   */
  background?: readonly [red: number, green: number, blue: number];
}

/** How to write a Plan 9 image. */
export interface Plan9Options extends CommonOptions, ReductionOptions {
  /** Its alpha is premultiplied, which rounds the colour of translucent pixels. */
  format: "plan9";
  /** A channel descriptor such as `k1`, `m8` or `r8g8b8a8`. */
  chan?: string;
  /** Left out, rows are compressed if that is smaller and each fits a block of 6000 bytes. */
  compressed?: boolean;
}

/** How to write a picfile. */
export interface PicfileOptions extends CommonOptions, ReductionOptions {
  /** Its alpha is premultiplied, which rounds the colour of translucent pixels. */
  format: "picfile";
  /** Plain pixels, runs of equal pixels, or one bit a pixel. */
  type?: "dump" | "runcode" | "bitmap";
  /** Grey, colour, or colour and alpha. A `bitmap` can only be `m`. */
  chan?: "m" | "rgb" | "rgba";
}

/** How to write a MIFF file. */
export interface MiffOptions extends CommonOptions {
  /** It always holds the pixels exactly, at their own precision. */
  format: "miff";
  /** `rle` takes only opaque pictures, and no floats. */
  compression?: "none" | "rle" | "zip";
}
