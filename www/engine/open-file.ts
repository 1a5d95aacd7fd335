// An open file: its frames, tiles and samples. This code uses no DOM, so it can run in a worker.

import {
  type ChannelStatistics,
  convert,
  type Encodable,
  type Format,
  type FrameInfo,
  inspect,
  type Loss,
  type Picture,
  readChannel,
  type Sample,
  type Source,
  statistics,
  toPng,
  type Warning,
} from "../lib/index.ts";
import type { FrameListing, FramePlace } from "../lib/internal.ts";
import {
  asSource,
  type ByteRange,
  locatePixel,
  readMask,
  type Unwrapped,
  unwrap,
} from "../lib/internal.ts";
import { startOf } from "../shared/blob.ts";
import { Cache } from "../shared/cache.ts";
import {
  type Placement,
  type Point,
  placementOf,
  type Size,
  swapsAxes,
  toStored,
} from "../shared/geometry.ts";
import { missingPixelsWarning, toProblem } from "../shared/problem.ts";
import { throttled } from "../shared/throttled.ts";
import { mayBeWrapped } from "../shared/wrapper.ts";
import { formatOfBlob, loadIfSmall } from "./blob-source.ts";
import {
  displayedChannel,
  histogram,
  lossesAt8Bits,
  type Scale,
  spans,
  storedChannel,
} from "./channels.ts";
import { readStrip, type Strip } from "./font/strip.ts";
import { DECODE_OPTIONS, type FrameChoice, FrameStore } from "./frame-store.ts";
import { GrowingFile } from "./growing-file.ts";
import { type Outline, outlineOf, storedFrameAt } from "./outline.ts";
import { Sampler } from "./sampler.ts";
import { shrink } from "./shrink.ts";
import { colorAt, fullRect, type Rgba, type Surface } from "./surface.ts";
import { TILE_BYTES, type TileAddress, tileArea } from "./tiling.ts";

/**
 * One channel: either a channel that the file stores, or a channel of the displayed RGBA pixels.
 */
export interface ChannelChoice {
  group: "stored" | "displayed";
  index: number;
}

export interface ViewOptions extends FrameChoice {
  channel?: ChannelChoice;
}

/** A file's content after removing any wrapper (gzip, bzip2, xz or compress). */
export interface OpenedContent extends Unwrapped {
  format?: Format;
}

/**
 * Describes a decoded picture. Its pixels stay in the `OpenFile`, under its `id`, until two more
 * pictures have been shown.
 */
export interface ShownPicture extends Placement {
  id: number;
  view: ViewOptions;
  /** The frame's header. Its size is the stored size, before orientation and composing. */
  info: FrameInfo;
  warnings: Warning[];
  /** The warning that explains why some pixels are missing, if any are. */
  loss?: Warning;
  /** The values displayed as black and white, if the view is of a stored channel. */
  scale?: Scale;
}

export interface ShowProgress {
  fraction: number;
  /** The partly decoded picture, if it is worth painting. */
  shown?: ShownPicture;
}

export interface SavedPng {
  content: Blob;
  losses: Loss[];
}

const PROGRESS_MS = 150;
/**
 * A picture that is expected to decode within this time is not painted until it is complete, since
 * painting would slow the decoding.
 */
const QUICK_DECODE_MS = 1000;
const MAX_SPARE_TILE_BUFFERS = 8;
const LISTING_MS = 30;
/**
 * `open` decompresses a compressed file (such as a gzip) at once only if its content is at most
 * this large. Larger content is decompressed as it is read, until its frames have been listed.
 */
const MAX_EAGER_UNWRAP_BYTES = 32 << 20;

/** Owns one file's decoded frames, and serves them as tiles, colours and samples. */
export class OpenFile {
  #source: Source = new ArrayBuffer(0);
  #frames = new FrameStore(this.#source, "rgba8");
  #growing: GrowingFile | undefined;
  #listed: FrameInfo[] = [];
  #outline: Outline | undefined;
  #sampler: Sampler | undefined;
  #latestStatistics: { frame: number; channels: ChannelStatistics[] } | undefined;
  #stop = new AbortController();
  #stopListing = new AbortController();
  readonly #recentPictures = new Cache<number, { shown: ShownPicture; surface: Surface }>(2);
  /** Buffers for `tile` to reuse. Allocating one takes longer than shrinking a tile into it. */
  readonly #spareTileBuffers: ArrayBuffer[] = [];
  #latestId = 0;

  /**
   * Opens a file in place of any earlier one. Returns undefined if the file has a compression
   * wrapper such as gzip, and its content is large or unrecognised. The caller should then call
   * `unwrap` later.
   */
  async open(file: Blob): Promise<OpenedContent | undefined> {
    this.#reset();
    this.#setSource(await loadIfSmall(file));
    return this.unwrap(file, false);
  }

  /**
   * Like `open`, for a file whose parts will be passed to `append`. Other calls wait for the bytes
   * that they need.
   */
  async openArriving(): Promise<undefined> {
    this.#reset();
    this.#growing = new GrowingFile();
    this.#setSource(asSource(this.#growing));
  }

  /** Appends a part to an arriving file, or ends the file if none is given. */
  async append(part?: Blob): Promise<void> {
    await this.#growing?.append(part);
  }

  /**
   * Decompresses the whole open file if it has a compression wrapper such as gzip, so that its
   * frames can be reached directly. Returns undefined if the content is in no known format. Unless
   * `allowsAnySize` is set, also returns undefined if the content exceeds a limit.
   */
  async unwrap(file: Blob, allowsAnySize: boolean): Promise<OpenedContent | undefined> {
    const format = await formatOfBlob(file);
    if (!mayBeWrapped(await startOf(file, 4))) return { content: file, format, warnings: [] };
    // The unknown format is reported later, when the file is read.
    if (!format) return undefined;
    const limits = allowsAnySize ? {} : { maxUnwrappedBytes: MAX_EAGER_UNWRAP_BYTES };
    try {
      const unwrapped = await unwrap(file, {
        partial: true,
        limits,
        signal: this.#stopListing.signal,
      });
      this.#setSource(await loadIfSmall(unwrapped.content));
      return { ...unwrapped, format };
    } catch (error) {
      if (allowsAnySize || !toProblem(error).limit) throw error;
      return undefined;
    }
  }

  /** Aborts the slow calls that are under way, which then reject. */
  async stop(): Promise<void> {
    this.#stopListing.abort();
    this.#stopListing = new AbortController();
    return this.stopShowing();
  }

  /** Like `stop`, but lets `outline` and `unwrap` continue. */
  async stopShowing(): Promise<void> {
    this.#stop.abort();
    this.#stop = new AbortController();
    this.#frames.stop();
  }

  /**
   * Lists the file's frames. While the file is still arriving, the callback `report` receives an
   * `Outline` of the frames whose headers have arrived so far.
   */
  async outline(report?: (outline: Outline) => void): Promise<Outline> {
    let listing: FrameListing | undefined;
    const reportSoon = throttled(() => {
      if (!listing) return;
      const { format, frames, count, open } = listing;
      this.#listed = [...frames.slice(0, count), ...(open ? [open] : [])];
      report?.(outlineOf({ format, frames: this.#listed, warnings: [] }));
    }, LISTING_MS);
    const onListing = (latest: FrameListing) => {
      listing = latest;
      reportSoon();
    };
    const options = { partial: true, signal: this.#stopListing.signal, onListing };
    const info = await inspect(this.#source, options).finally(reportSoon.cancel);
    this.#listed = info.frames;
    this.#outline = outlineOf(info);
    this.#frames.outline = this.#outline;
    return this.#outline;
  }

  /** Returns a frame's header, even if the frame cannot be decoded. Call `outline` first. */
  async describe(frame: number): Promise<FrameInfo | undefined> {
    return this.#listed[frame];
  }

  /** Decodes a frame into the cache, before it is needed. */
  async prepare(view: ViewOptions): Promise<void> {
    await this.#frames.get(view);
  }

  /** Decodes a view, and keeps its pixels for the methods that take an `id`. */
  async show(view: ViewOptions, report: (progress: ShowProgress) => void): Promise<ShownPicture> {
    const id = ++this.#latestId;
    let arriving: Picture | undefined;
    let fraction = 0;
    const started = performance.now();
    const reportSoon = throttled(() => {
      const isQuick = !this.#growing && performance.now() - started < fraction * QUICK_DECODE_MS;
      const part = isQuick ? undefined : arriving;
      const shown = part && this.#keep(this.#shownPictureOf(id, view, part), part);
      report({ fraction, shown });
    }, PROGRESS_MS);
    const onProgress = (done: number, total: number) => {
      fraction = done / total;
      reportSoon();
    };
    const onStart = (picture: Picture) => {
      if (!view.channel) arriving = picture;
    };

    if (view.channel?.group === "stored") {
      const stored = { ...view, coalesce: false };
      const options = {
        ...stored,
        ...this.#storedFrameAt(view.frame),
        ...DECODE_OPTIONS,
        signal: this.#stop.signal,
        onProgress,
      };
      const plane = await readChannel(this.#source, view.channel.index, options).finally(
        reportSoon.cancel,
      );
      const mask = plane.info.isIncomplete ? await readMask(this.#source, options) : undefined;
      const { surface, scale } = await storedChannel(plane, mask);
      return this.#keep({ ...this.#shownPictureOf(id, stored, plane), scale }, surface);
    }
    const picture = await this.#frames
      .get(view, { onStart, onProgress })
      .finally(reportSoon.cancel);
    const surface = view.channel ? await displayedChannel(picture, view.channel.index) : picture;
    return this.#keep(this.#shownPictureOf(id, view, picture), surface);
  }

  /** Renders one tile. A draft skips pixels instead of averaging them, which is much faster. */
  async tile(id: number, address: TileAddress, isDraft: boolean): Promise<ImageBitmap> {
    const { surface } = this.#find(id);
    const factor = 2 ** address.level;
    const stride = isDraft ? factor : 1;
    const buffer = this.#spareTileBuffers.pop() ?? new ArrayBuffer(TILE_BYTES);
    const { data, width, height } = await shrink(
      surface,
      tileArea(address, surface),
      factor,
      stride,
      buffer,
    );
    const bitmap = await createImageBitmap(new ImageData(data, width, height));
    if (this.#spareTileBuffers.length < MAX_SPARE_TILE_BUFFERS) this.#spareTileBuffers.push(buffer);
    return bitmap;
  }

  async color(id: number, point: Point): Promise<Rgba> {
    return colorAt(this.#find(id).surface, point);
  }

  async samples(id: number, point: Point): Promise<Sample[] | undefined> {
    const { shown } = this.#find(id);
    if (this.#sampler?.frame !== shown.view.frame) {
      this.#sampler?.close();
      this.#sampler = new Sampler(this.#source, this.#storedFrameAt(shown.view.frame), shown.info);
    }
    return this.#sampler.at(toStored(point, shown));
  }

  /**
   * Returns the range of the file's bytes that holds a pixel of the frame as stored. Returns
   * undefined unless the frame is stored as plain rows.
   */
  locate(frame: number, { x, y }: Point): Promise<ByteRange | undefined> {
    return locatePixel(this.#source, x, y, {
      ...this.#storedFrameAt(frame),
      orient: false,
      partial: true,
    });
  }

  spans(id: number, levels: number): Promise<boolean> {
    return spans(this.#find(id).surface, levels);
  }

  async histogram(id: number): Promise<number[][]> {
    return histogram(this.#find(id).surface);
  }

  /**
   * Returns the statistics of a frame's stored channels. The latest result is cached, since the
   * viewer's hint and its panel both ask repeatedly.
   */
  async statistics(frame: number): Promise<ChannelStatistics[]> {
    if (this.#latestStatistics?.frame === frame) return this.#latestStatistics.channels;
    const source = this.#source;
    const channels = await statistics(source, {
      ...this.#storedFrameAt(frame),
      partial: true,
      signal: this.#stop.signal,
    });
    if (source === this.#source) this.#latestStatistics = { frame, channels };
    return channels;
  }

  /** Returns the whole picture as RGBA. */
  async picture(id: number): Promise<Encodable> {
    const { surface, shown } = this.#find(id);
    const { width, height, data } = surface.isGray
      ? await shrink(surface, fullRect(surface))
      : surface;
    return { width, height, data, info: shown.info };
  }

  /**
   * Encodes the displayed picture as a PNG. If `keep` is set and no channel is selected, converts
   * the file's frame instead, preserving everything that a PNG can hold.
   */
  async png(id: number, keep: boolean): Promise<SavedPng> {
    const { shown } = this.#find(id);
    const { channel, ...choice } = shown.view;
    const { bytes, losses } =
      keep && !channel
        ? await convert(this.#source, { ...choice, format: "png", keep, partial: true })
        : { bytes: await toPng(await this.picture(id)), losses: lossesOfView(shown) };
    return { content: new Blob([bytes], { type: "image/png" }), losses };
  }

  /** Returns the glyphs if the file is a subfont, and otherwise undefined. */
  strip(): Promise<Strip | undefined> {
    return readStrip(this.#source);
  }

  #reset(): void {
    void this.stop();
    this.#recentPictures.clear();
    this.#listed = [];
    this.#outline = undefined;
    this.#growing = undefined;
  }

  #setSource(source: Source): void {
    this.#sampler?.close();
    this.#source = source;
    this.#sampler = undefined;
    this.#latestStatistics = undefined;
    this.#frames = new FrameStore(source, "rgba8");
    this.#frames.outline = this.#outline;
  }

  #storedFrameAt(frame: number): { frame: number; startAt?: FramePlace } {
    return storedFrameAt(this.#outline, frame);
  }

  #shownPictureOf(
    id: number,
    view: ViewOptions,
    picture: Omit<Picture, "data" | "frame">,
  ): ShownPicture {
    const { width, height, info, warnings } = picture;
    const unrotated: Size = swapsAxes(info.orientation)
      ? { width: height, height: width }
      : { width, height };
    const stored = this.#listed[view.frame] ?? unrotated;
    const asStored = { ...info, width: stored.width, height: stored.height };
    const loss = missingPixelsWarning(picture, view.frame);
    return { id, view, ...placementOf(picture, view.coalesce), info: asStored, warnings, loss };
  }

  #keep(shown: ShownPicture, surface: Surface): ShownPicture {
    this.#recentPictures.set(shown.id, { shown, surface });
    return shown;
  }

  #find(id: number): { shown: ShownPicture; surface: Surface } {
    const found = this.#recentPictures.get(id);
    if (!found) throw new Error("the picture is no longer displayed");
    return found;
  }
}

/**
 * Lists what the displayed 8-bit picture lacks, compared with the file's frame or selected channel.
 */
export function lossesOfView({ view: { channel }, info, scale, loss }: ShownPicture): Loss[] {
  const isDisplayed = (_: unknown, index: number) =>
    channel?.group !== "stored" || index === channel.index;
  const losses = lossesAt8Bits(info.channels.filter(isDisplayed), scale);
  if (loss) losses.push({ kind: "damage", message: `part of the file is lost: ${loss.message}` });
  return losses;
}

/** An `OpenFile`, or a proxy for one that runs in a worker. */
export type FileAccess = Pick<OpenFile, keyof OpenFile>;
