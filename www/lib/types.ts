// What the functions take and give.

import type { Channel, Format as FileFormat, FrameInfo, Warning } from "./info.ts";

/**
 * A file to read.
 *
 * - Bytes are not copied, so leave them unchanged until the call is over. A `File` is a `Blob`.
 * - A string is an address as `fetch` takes it. In Node it is a path, unless it is an http(s),
 *   `file:` or `data:` URL. A `Request` is sent.
 * - A response or a stream is read as it arrives, and cancelled once the call has what it needs.
 */
export type Source =
  | Uint8Array
  | ArrayBuffer
  | Blob
  | string
  | URL
  | Request
  | Response
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>
  | PromisedSource;

/** A `Promise<Source>`. It leaves out `then`, or TypeScript would refuse to await a `Source`. */
export interface PromisedSource extends Pick<Promise<Source>, "finally"> {}

/**
 * A copy of one of the package's `.wasm` files: its address, its bytes, or a `WebAssembly.Module` made
 * from it. A string is an address as `fetch` takes it, and `file:` URLs work in Node.
 */
export type WasmSource = string | URL | Uint8Array | ArrayBuffer | object;

/** The precision of a picture. Each is red, green, blue and straight alpha, in sRGB. */
export type PixelFormat = keyof PixelArrays;

interface PixelArrays {
  /** From 0 to 255. */
  rgba8: Uint8ClampedArray<ArrayBuffer>;
  /** From 0 to 65535. */
  rgba16: Uint16Array<ArrayBuffer>;
  /** Nominally from 0 to 1. They are not clamped, and may be NaN. */
  "rgba-float": Float32Array<ArrayBuffer>;
}

/** A rectangle of colours, such as an `ImageData`. */
export interface Pixels<Format extends PixelFormat = "rgba8"> {
  /** Columns. */
  width: number;
  /** Rows. */
  height: number;
  /** Rows from the top, four samples a pixel: sRGB with straight alpha, by default in bytes. */
  data: PixelArrays[Format];
}

/** A decoded frame. `new ImageData(p.data, p.width, p.height)` paints it. */
export interface Picture<Format extends PixelFormat = "rgba8"> extends Pixels<Format> {
  /** Its number, as `options.frame` counts. With `partial`, `frames` may pass over some. */
  frame: number;
  /** The frame's header and structure. */
  info: FrameInfo;
  /** What was wrong or doubtful, without keeping the frame from being shown. */
  warnings: Warning[];
}

/** One stored sample of a pixel. */
export interface Sample extends Channel {
  /** As stored: a 5-bit sample is at most 31, and a float is not clamped. 64-bit integers are `bigint`. */
  value: number | bigint;
}

/** One stored channel of a frame. */
export interface Plane extends Channel {
  /** Columns. */
  width: number;
  /** Rows. */
  height: number;
  /** Rows from the top, in the smallest array that holds the samples exactly. Halves become singles. */
  data:
    | Uint8Array<ArrayBuffer>
    | Uint16Array<ArrayBuffer>
    | Uint32Array<ArrayBuffer>
    | BigUint64Array<ArrayBuffer>
    | Float32Array<ArrayBuffer>
    | Float64Array<ArrayBuffer>;
  /** The frame's header and structure. */
  info: FrameInfo;
  /** What was wrong or doubtful. Samples that damage kept from being read are 0. */
  warnings: Warning[];
}

/**
 * One stored channel of a frame, in its own units: 0 to 65535 for 16 bits, and floats as they are.
 * The four measures are over the finite samples, and are NaN if there is none.
 */
export interface ChannelStatistics extends Channel {
  /** The lowest sample. */
  min: number;
  /** The highest sample. */
  max: number;
  /** The arithmetic mean. */
  mean: number;
  /** With one less than the count as the divisor, as ImageMagick has it. */
  standardDeviation: number;
  /** How many samples are NaN. */
  nan: number;
  /** How many are infinite, of either sign. */
  infinite: number;
  /** How many finite floats are less than 0. */
  below: number;
  /** How many finite floats are more than 1. */
  above: number;
}

/** The statistics of one frame among several. */
export interface FrameStatistics {
  /** Its number, as `options.frame` counts. */
  frame: number;
  /** One for each stored channel. */
  channels: ChannelStatistics[];
  /** What was wrong or doubtful. */
  warnings: Warning[];
}

/** How to read a file. */
export interface Options<Format extends PixelFormat = "rgba8"> {
  /**
   * The precision of the pictures that `decode` and `frames` give.
   * @default "rgba8"
   */
  pixelFormat?: Format;
  /** The frame to read, counted from 0. One that the file lacks is a `RangeError`. */
  frame?: number;
  /**
   * Give each MIFF frame as its whole page, drawn over what the frames before it have left.
   * @default false
   */
  coalesce?: boolean;
  /**
   * Apply an embedded ICC profile. One that is damaged or does not fit the samples gives a warning.
   * @default true
   */
  icc?: boolean;
  /**
   * Turn each frame to its stated orientation.
   * @default true
   */
  orient?: boolean;
  /**
   * Instead of throwing at damage, read on wherever the format allows. Lost pixels are transparent,
   * and a warning says why.
   * @default false
   */
  partial?: boolean;
  /**
   * Show old 8-bit Plan 9 images in the first edition's colours, not the standard colormap's.
   * Nothing in a file says which is meant.
   * @default false
   */
  firstEdition?: boolean;
  /**
   * Add `details` to each frame's info, and a `description` to each profile.
   * @default false
   */
  details?: boolean;
  /** Bounds on what the file may ask for. Passing one is a `limit` error. */
  limits?: Limits;
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal;
  /**
   * Called as work advances: in pixels of the current frame, or for `inspect` in bytes. There `total`
   * grows, if the file is wrapped or its length is unknown.
   */
  onProgress?: (done: number, total: number) => void;
  /** Called with each picture while it is still transparent. Its `data` fills as `onProgress` rises. */
  onStart?: (picture: Picture<Format>) => void;
  /**
   * Called by `inspect` when it has to wait for a stream, if it has found more.
   * @internal
   */
  onListing?: (listing: Listing) => void;
  /**
   * A frame at or before `frame`, whose place `inspect` has found in this source. Those before it are
   * neither read nor composed.
   * @internal
   */
  startAt?: FramePlace;
}

/** @internal */
export interface FramePlace {
  frame: number;
  offset: number;
  /** Where the frames that are wanted end, so that a slow source can be read in one go. */
  end: number;
}

/**
 * What is known of a stream so far.
 * @internal
 */
export interface Listing {
  format: FileFormat;
  /** The first `count` were complete when this was made. The list goes on growing. */
  frames: FrameInfo[];
  count: number;
  /** The one after those, if its header had come. */
  open?: FrameInfo;
}

/** Bounds on what a file may ask for. `Infinity` lifts one. The defaults are in docs/limits.md. */
export interface Limits {
  /** Pixels in one decoded frame. */
  maxPixels?: number;
  /**
   * Pixels that a frame has without storing them: the page around the first frame of a composed
   * sequence, or the white of a picfile that is `rle` or a very wide fax. A 16-bit pixel counts as
   * two, and one of floats as four.
   */
  maxBlankPixels?: number;
  /** Frames in one file. */
  maxFrames?: number;
  /**
   * Bytes that one call decodes in all. A frame counts as its samples or as its RGBA in the chosen
   * `pixelFormat`, whichever is more, and a composed one as its whole page.
   */
  maxDecodedBytes?: number;
  /**
   * Bytes in one frame's header, or in another part that is read in one go: a colormap, a glyph
   * table, a picture or font that is text, or a fax of unknown height.
   */
  maxHeaderBytes?: number;
  /** Fields in one frame's header, or in a font. */
  maxFields?: number;
  /** Bytes of memory, roughly, in what `inspect` gives. */
  maxInfoBytes?: number;
  /** Bytes in one embedded profile. */
  maxProfileBytes?: number;
  /** Bytes inside a gzip, bzip2, xz or compress wrapper, as far as it is read. */
  maxUnwrappedBytes?: number;
}
