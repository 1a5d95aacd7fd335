// An open file: its frames, tiles and samples. Nothing here touches the DOM, so it can live in a worker.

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
import type { FramePlace, Listing } from "../lib/internal.ts";
import { asSource, locatePixel, readMask, type Unwrapped, unwrap } from "../lib/internal.ts";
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
import { lossOf, toProblem } from "../shared/problem.ts";
import { throttled } from "../shared/throttled.ts";
import { mayBeWrapped } from "../shared/wrapper.ts";
import { formatOfBlob, load } from "./blob-source.ts";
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
import { colorAt, type Rgba, type Surface, whole } from "./surface.ts";
import { TILE_BYTES, type TileAddress, tileArea } from "./tiling.ts";

export interface ChannelChoice {
  group: "stored" | "displayed";
  index: number;
}

export interface ViewOptions extends FrameChoice {
  channel?: ChannelChoice;
}

export interface OpenedContent extends Unwrapped {
  format?: Format;
}

/** A decoded picture. Its pixels are kept under its `id` until two more have been shown. */
export interface ShownPicture extends Placement {
  id: number;
  view: ViewOptions;
  /** With the stored size. */
  info: FrameInfo;
  warnings: Warning[];
  /** The warning that says why some of its pixels are missing. */
  loss?: Warning;
  /** For a stored channel. */
  scale?: Scale;
}

export interface ShowProgress {
  fraction: number;
  /** The picture so far. */
  shown?: ShownPicture;
}

export interface ByteRange {
  start: number;
  end: number;
}

export interface SavedPng {
  content: Blob;
  losses: Loss[];
}

const PROGRESS_MS = 150;
/** A picture that will be whole by then is not painted in part, which would put that off. */
const QUICK_DECODE_MS = 1000;
const MAX_SPARE_TILE_BUFFERS = 8;
const LISTING_MS = 30;
/** A wrapper with more inside is unwrapped as it is read, until its frames have been listed. */
const MAX_EAGER_UNWRAP_BYTES = 32 << 20;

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
  /** New memory costs more than shrinking into it does. */
  readonly #spareTileBuffers: ArrayBuffer[] = [];
  #latestId = 0;

  /** Forgets any earlier file. Gives nothing for a wrapper with much inside, which is left to `unwrap`. */
  async open(file: Blob): Promise<OpenedContent | undefined> {
    this.#reset();
    this.#setSource(await load(file));
    return this.unwrap(file, false);
  }

  /** Like `open`, for a file that is then given to `append`. Calls wait for the bytes that they need. */
  async openArriving(): Promise<undefined> {
    this.#reset();
    this.#growing = new GrowingFile();
    this.#setSource(asSource(this.#growing));
  }

  /** With no part, ends the file. */
  async append(part?: Blob): Promise<void> {
    await this.#growing?.append(part);
  }

  /** Takes the whole of the open file out of any wrapper, so that its frames can be reached directly. */
  async unwrap(file: Blob, allowsAnySize: boolean): Promise<OpenedContent | undefined> {
    const format = await formatOfBlob(file);
    if (!mayBeWrapped(await startOf(file, 4))) return { content: file, format, warnings: [] };
    // Reading it says what is wrong with it.
    if (!format) return undefined;
    const limits = allowsAnySize ? {} : { maxUnwrappedBytes: MAX_EAGER_UNWRAP_BYTES };
    try {
      const unwrapped = await unwrap(file, {
        partial: true,
        limits,
        signal: this.#stopListing.signal,
      });
      this.#setSource(await load(unwrapped.content));
      return { ...unwrapped, format };
    } catch (error) {
      if (allowsAnySize || !toProblem(error).limit) throw error;
      return undefined;
    }
  }

  /** Makes the slow calls that are under way reject. */
  async stop(): Promise<void> {
    this.#stopListing.abort();
    this.#stopListing = new AbortController();
    return this.stopShowing();
  }

  /** Likewise, except for `outline` and `unwrap`. */
  async stopShowing(): Promise<void> {
    this.#stop.abort();
    this.#stop = new AbortController();
    this.#frames.stop();
  }

  /** While the file arrives, `report` is given the frames whose headers have come. */
  async outline(report?: (outline: Outline) => void): Promise<Outline> {
    let listing: Listing | undefined;
    const reportSoon = throttled(() => {
      if (!listing) return;
      const { format, frames, count, open } = listing;
      this.#listed = [...frames.slice(0, count), ...(open ? [open] : [])];
      report?.(outlineOf({ format, frames: this.#listed, warnings: [] }));
    }, LISTING_MS);
    const onListing = (latest: Listing) => {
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

  /** The header of a frame that cannot be shown. It needs the outline. */
  async describe(frame: number): Promise<FrameInfo | undefined> {
    return this.#listed[frame];
  }

  /** Decodes a frame ahead of its turn. */
  async prepare(view: ViewOptions): Promise<void> {
    await this.#frames.get(view);
  }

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

  /** Nothing if the frame's rows are not stored as they are. */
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

  /** The latest are kept, since the hint and the panel both ask, and more than once. */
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

  /** All of it, as RGBA. */
  async picture(id: number): Promise<Encodable> {
    const { surface, shown } = this.#find(id);
    const { width, height, data } = surface.isGray
      ? await shrink(surface, whole(surface))
      : surface;
    return { width, height, data, info: shown.info };
  }

  /** The picture as it shows or, with `keep`, with all of its frame that a PNG can hold. */
  async png(id: number, keep: boolean): Promise<SavedPng> {
    const { shown } = this.#find(id);
    const { channel, ...choice } = shown.view;
    const { bytes, losses } =
      keep && !channel
        ? await convert(this.#source, { ...choice, format: "png", keep, partial: true })
        : { bytes: await toPng(await this.picture(id)), losses: lossesOfView(shown) };
    return { content: new Blob([bytes], { type: "image/png" }), losses };
  }

  /** The glyphs, if the file is a subfont. */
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
    const loss = lossOf(picture, view.frame);
    return { id, view, ...placementOf(picture, view.coalesce), info: asStored, warnings, loss };
  }

  #keep(shown: ShownPicture, surface: Surface): ShownPicture {
    this.#recentPictures.set(shown.id, { shown, surface });
    return shown;
  }

  #find(id: number): { shown: ShownPicture; surface: Surface } {
    const found = this.#recentPictures.get(id);
    if (!found) throw new Error("the picture is no longer on show");
    return found;
  }
}

/** What the picture as it shows lacks of its frame, or of its one channel. */
export function lossesOfView({ view: { channel }, info, scale, loss }: ShownPicture): Loss[] {
  const isDisplayed = (_: unknown, index: number) =>
    channel?.group !== "stored" || index === channel.index;
  const losses = lossesAt8Bits(info.channels.filter(isDisplayed), scale);
  if (loss) losses.push({ kind: "damage", message: `part of the file is lost: ${loss.message}` });
  return losses;
}

/** An `OpenFile`, or a stand-in for one in another thread. */
export type FileAccess = Pick<OpenFile, keyof OpenFile>;
