// The sources, options and results of the reading functions.

import type { Channel, Format as FileFormat, FrameInfo, Warning } from "./info.ts";

/**
 * A file to read.
 *
 * - Bytes are not copied, so leave them unchanged until the call is over. Transferring their buffer
 *   before then is a `RangeError`.
 * - A `Blob` or `File` is read in slices in a worker. Elsewhere it is read into memory whole.
 * - A string or `URL` is fetched. In Node, a `file:` URL is read from the disk, and a string is a
 *   path unless it is an http(s), `file:` or `data:` URL. A string can name any file or server that
 *   your program can reach, so never pass an untrusted one.
 * - A `Request` is sent. An HTTP error status throws an ordinary `Error`.
 * - A promise is awaited, so `decode(fetch(address))` works.
 * - A `Response`, a `ReadableStream` or an async iterable (such as a Node stream) is read as it
 *   arrives. It is cancelled once the call has what it needs, and also if the call is aborted or
 *   has an invalid option.
 *
 * A stream gives the same results as the whole file, however it is split into chunks. If it fails,
 * the call throws the stream's own error, unless `partial` lets it return what has arrived. If it
 * stalls, the call waits until `signal` aborts. If it pauses for 100 ms at the end of a frame, that
 * frame is returned without waiting for what follows. The exception is the checksum of a
 * compression wrapper such as gzip, which is waited for.
 *
 * Some files cannot be decoded as they arrive, and are buffered first:
 *
 * - To the end of the stream: a fax, an `rle` picfile, a picfile with only a z-depth channel, a
 *   Plan 9 face, a font and a PNG.
 * - At most to the end of the frame: a `pico` picfile, and a MIFF whose header is ambiguous about
 *   how the pixels are stored.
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

/** A `Promise<Source>`. The type omits `then`, or TypeScript would refuse to await a `Source`. */
export interface PromisedSource extends Pick<Promise<Source>, "finally"> {}

/**
 * A copy of one of the package's `.wasm` files: its URL, its bytes, or a `WebAssembly.Module`
 * compiled from it. A string is a URL as `fetch` takes it, and `file:` URLs work in Node.
 */
export type WasmSource = string | URL | Uint8Array | ArrayBuffer | object;

/**
 * The sample type of a picture. Every format holds red, green, blue and straight alpha, in sRGB.
 *
 * - `rgba8`: a `Uint8ClampedArray`, from 0 to 255.
 * - `rgba16`: a `Uint16Array`, from 0 to 65535. NaN becomes 0, and a stored sample of 8 bits or
 *   fewer becomes its 8-bit value times 257.
 * - `rgba-float`: a `Float32Array`, nominally from 0 to 1, sRGB-encoded and not linear. Nothing is
 *   clamped, and below 0 the linear segment of the sRGB curve continues. In an RGB file, a NaN
 *   stays in its own channel; in another colour space, it makes all three colours NaN. An ICC
 *   profile takes input values only from 0 to 1.
 *
 * Stored sRGB samples are returned exactly if the format has enough precision. With `rgba16` and
 * `rgba-float`, colours are converted, divided by alpha and composed before any rounding.
 */
export type PixelFormat = keyof PixelArrays;

interface PixelArrays {
  /** From 0 to 255. */
  rgba8: Uint8ClampedArray<ArrayBuffer>;
  /** From 0 to 65535. */
  rgba16: Uint16Array<ArrayBuffer>;
  /** Nominally from 0 to 1. Samples are not clamped, and may be NaN. */
  "rgba-float": Float32Array<ArrayBuffer>;
}

/** A rectangle of RGBA pixels, such as an `ImageData`. */
export interface Pixels<Format extends PixelFormat = "rgba8"> {
  /** The width in pixels. */
  width: number;
  /** The height in pixels. */
  height: number;
  /**
   * The pixels, row by row from the top. Each has four samples, which are bytes by default: red,
   * green and blue in sRGB, and straight (not premultiplied) alpha.
   */
  data: PixelArrays[Format];
}

/** A decoded frame. `new ImageData(p.data, p.width, p.height)` paints it. */
export interface Picture<Format extends PixelFormat = "rgba8"> extends Pixels<Format> {
  /** The frame's index in the file, from 0. With `partial`, `frames` may skip damaged frames. */
  frame: number;
  /** The frame's header and structure. */
  info: FrameInfo;
  /** The problems that were found, but did not prevent the frame from being decoded. */
  warnings: Warning[];
}

/** One stored sample of a pixel. */
export interface Sample extends Channel {
  /**
   * The value as stored: a 5-bit sample is at most 31, and a float is not clamped. A 64-bit integer
   * is a `bigint`.
   */
  value: number | bigint;
}

/** One stored channel of a whole frame, as `readChannel` returns it. */
export interface Plane extends Channel {
  /** The width in pixels. */
  width: number;
  /** The height in pixels. */
  height: number;
  /**
   * The samples, row by row from the top, in the smallest array type that holds them exactly.
   * 16-bit floats become 32-bit floats.
   */
  data:
    | Uint8Array<ArrayBuffer>
    | Uint16Array<ArrayBuffer>
    | Uint32Array<ArrayBuffer>
    | BigUint64Array<ArrayBuffer>
    | Float32Array<ArrayBuffer>
    | Float64Array<ArrayBuffer>;
  /** The frame's header and structure. */
  info: FrameInfo;
  /** The problems that were found. Samples that could not be read because of damage are 0. */
  warnings: Warning[];
}

/**
 * The statistics of one stored channel of a frame, in the channel's own units: 0 to 65535 for 16
 * bits, and unscaled for floats. `min`, `max`, `mean` and `standardDeviation` cover only the finite
 * samples, and are NaN if there are none.
 */
export interface ChannelStatistics extends Channel {
  /** The lowest sample. */
  min: number;
  /** The highest sample. */
  max: number;
  /** The arithmetic mean. */
  mean: number;
  /** The sample standard deviation. The divisor is the count minus one, as in ImageMagick. */
  standardDeviation: number;
  /** How many samples are NaN. */
  nan: number;
  /** How many samples are infinite, of either sign. */
  infinite: number;
  /** How many finite floats are less than 0. */
  below: number;
  /** How many finite floats are more than 1. */
  above: number;
}

/** The statistics of one frame, as `frameStatistics` yields them. */
export interface FrameStatistics {
  /** The frame's index in the file, from 0. */
  frame: number;
  /** The statistics of each stored channel, in the order of `FrameInfo.channels`. */
  channels: ChannelStatistics[];
  /** The problems that were found while reading the frame. */
  warnings: Warning[];
}

/** How to read a file. */
export interface Options<Format extends PixelFormat = "rgba8"> {
  /**
   * The sample type of the pictures that `decode` and `frames` return.
   * @default "rgba8"
   */
  pixelFormat?: Format;
  /**
   * The index of the frame to read, from 0. An index past the last frame is a `RangeError`.
   * `frames`, `frameStatistics` and `inspect` ignore this option.
   * @default 0
   */
  frame?: number;
  /**
   * Compose each MIFF frame over the frames before it, as an animation is displayed. Each picture
   * then covers the animation's whole canvas (`info.page`).
   * @default false
   */
  coalesce?: boolean;
  /**
   * Apply an embedded ICC profile. A profile that is damaged or does not match the frame's channels
   * causes a warning.
   * @default true
   */
  icc?: boolean;
  /**
   * Rotate or mirror each frame according to the orientation in its header.
   * @default true
   */
  orient?: boolean;
  /**
   * Continue after damage wherever the format allows, instead of throwing a `truncated` or
   * `corrupt` error. Lost pixels are transparent, and a warning says why. Exceeding a limit still
   * throws.
   * @default false
   */
  partial?: boolean;
  /**
   * Decode old 8-bit Plan 9 images with the palette of Plan 9's first edition, not the standard
   * colormap. Nothing in a file says which palette is meant.
   * @default false
   */
  firstEdition?: boolean;
  /**
   * Add `details` to each frame's info, and a `description` to each profile.
   * @default false
   */
  details?: boolean;
  /** Limits on the memory and work that the file may demand. Exceeding one is a `limit` error. */
  limits?: Limits;
  /** Aborts the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /**
   * Called as the work advances. `done` and `total` count the pixels of the current frame. For
   * `inspect` and `check` they count bytes, and `total` can grow if the file's length is unknown,
   * or if it is in a compression wrapper such as gzip.
   */
  onProgress?: (done: number, total: number) => void;
  /**
   * Called by `decode` and `frames` with each picture before its pixels are decoded. The picture's
   * `data` starts transparent and is filled in as decoding advances. If the call aborts, `data`
   * keeps the rows that were decoded.
   */
  onStart?: (picture: Picture<Format>) => void;
  /**
   * Called by `inspect` before it waits for a stream, if it has found more frames since the last
   * call.
   * @internal
   */
  onListing?: (listing: FrameListing) => void;
  /**
   * The frame at which to start reading, with the byte offset that `inspect` found for it in this
   * source. It must not come after `options.frame`. Earlier frames are neither read nor composed.
   * @internal
   */
  startAt?: FramePlace;
}

/**
 * A frame's index and its byte offset in the file.
 * @internal
 */
export interface FramePlace {
  frame: number;
  offset: number;
  /** The offset where the wanted frames end, so that a slow source can be read in one request. */
  end: number;
}

/**
 * The frames that `inspect` has found in a stream so far.
 * @internal
 */
export interface FrameListing {
  format: FileFormat;
  /**
   * The list of frames, which `inspect` keeps adding to. Its first `count` frames were complete
   * when this listing was made.
   */
  frames: FrameInfo[];
  count: number;
  /** The frame after the complete ones, if its header had arrived. */
  open?: FrameInfo;
}

/**
 * Limits on the memory and work that a file may demand. Exceeding one is a `DecodeError` with the
 * code `limit`. `Infinity` removes a limit. An unknown name is ignored, with a console warning.
 */
export interface Limits {
  /**
   * The maximum number of pixels in one decoded frame, or in the canvas that it is composed on.
   * @default 500_000_000
   */
  maxPixels?: number;
  /**
   * The maximum number of blank pixels, which a frame has although the file does not store them. A
   * 16-bit pixel counts as two, and a float pixel as four. These are blank pixels:
   *
   * - the empty canvas around the first frame of a composed sequence;
   * - the white pixels that an `rle` picfile omits;
   * - the white pixels that a fax omits, if it is over 65,536 pixels wide.
   * @default 8192 * 8192
   */
  maxBlankPixels?: number;
  /**
   * The maximum number of frames in one file.
   * @default 1_000_000
   */
  maxFrames?: number;
  /**
   * The maximum number of bytes that one call decodes, over all frames. Each frame adds the size of
   * its stored samples or the size of its RGBA pixels in the chosen `pixelFormat`, whichever is
   * larger. For a composed frame, the whole canvas counts.
   * @default 32 * 2 ** 30
   */
  maxDecodedBytes?: number;
  /**
   * The maximum size in bytes of one frame's header. It also applies to each other part that is
   * read whole:
   *
   * - a colormap or a glyph table;
   * - a picture or a font that is stored as text;
   * - a fax of unknown height.
   * @default 8 * 2 ** 20
   */
  maxHeaderBytes?: number;
  /**
   * The maximum number of fields in one frame's header, or in a font.
   * @default 250_000
   */
  maxFields?: number;
  /**
   * The approximate maximum memory, in bytes, that the result of `inspect` may take.
   * @default 2 ** 30
   */
  maxInfoBytes?: number;
  /**
   * The maximum size in bytes of one embedded profile.
   * @default 256 * 2 ** 20
   */
  maxProfileBytes?: number;
  /**
   * The maximum number of bytes that are decompressed from a gzip, bzip2, xz or compress wrapper.
   * @default 2 ** 30
   */
  maxUnwrappedBytes?: number;
}
