// An open file: its frames, tiles and samples. Nothing here touches the DOM, so it can live in a worker.

import {
  type ChannelStatistics,
  convert,
  type Encodable,
  type FileInfo,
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
import { type Unwrapped, unwrap } from "../lib/unwrap.ts";
import { Cache } from "../shared/cache.ts";
import { type Placement, type Point, type Size, swapsAxes, toStored } from "../shared/geometry.ts";
import { isDamage } from "../shared/problem.ts";
import { formatOfBlob, load } from "./blob-source.ts";
import { displayedChannel, histogram, type Scale, storedChannel } from "./channels.ts";
import { readStrip, type Strip } from "./font/strip.ts";
import { DECODE_OPTIONS, type FrameChoice, FrameStore } from "./frame-store.ts";
import { type Outline, outlineOf } from "./outline.ts";
import { Sampler } from "./sampler.ts";
import { colorAt, type Rgba, type Surface, shrink, whole } from "./surface.ts";
import { type TileAddress, tileArea } from "./tiling.ts";

export interface ChannelChoice {
  group: "stored" | "displayed";
  index: number;
}

export interface ViewOptions extends FrameChoice {
  channel?: ChannelChoice;
}

export interface Opened extends Unwrapped {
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

export interface Progress {
  share: number;
  /** The picture so far. */
  shown?: ShownPicture;
}

export interface SavedPng {
  content: Blob;
  losses: Loss[];
}

const PROGRESS_MS = 150;

export class OpenFile {
  #source: Source = new ArrayBuffer(0);
  #frames = new FrameStore(this.#source);
  #inspected: FileInfo | undefined;
  #sampler: Sampler | undefined;
  #stop = new AbortController();
  readonly #showing = new Cache<number, { shown: ShownPicture; surface: Surface }>(2);
  #latestId = 0;

  /** Forgets any earlier file. */
  async open(file: Blob): Promise<Opened> {
    this.stop();
    this.#sampler?.close();
    this.#showing.clear();
    this.#inspected = this.#sampler = undefined;
    const unwrapped = await unwrap(file, { partial: true, signal: this.#stop.signal });
    this.#source = await load(unwrapped.content);
    this.#frames = new FrameStore(this.#source);
    return { ...unwrapped, format: await formatOfBlob(unwrapped.content) };
  }

  /** Makes the slow calls that are under way reject. */
  async stop(): Promise<void> {
    this.#stop.abort();
    this.#stop = new AbortController();
    this.#frames.stop();
  }

  async outline(): Promise<Outline> {
    this.#inspected = await inspect(this.#source, { partial: true, signal: this.#stop.signal });
    return outlineOf(this.#inspected);
  }

  /** The header of a frame that cannot be shown. It needs the outline. */
  async describe(frame: number): Promise<FrameInfo | undefined> {
    return this.#inspected?.frames[frame];
  }

  /** Decodes a frame ahead of its turn. */
  async prepare(view: ViewOptions): Promise<void> {
    await this.#frames.get(view);
  }

  async show(view: ViewOptions, report: (progress: Progress) => void): Promise<ShownPicture> {
    const id = ++this.#latestId;
    let arriving: Picture | undefined;
    let reported = performance.now();
    const onProgress = (done: number, total: number) => {
      if (performance.now() - reported < PROGRESS_MS) return;
      reported = performance.now();
      const shown = arriving && this.#keep(this.#describe(id, view, arriving), arriving);
      report({ share: done / total, shown });
    };

    if (view.channel?.group === "stored") {
      const stored = { ...view, coalesce: false };
      const options = { ...stored, ...DECODE_OPTIONS, signal: this.#stop.signal, onProgress };
      const plane = await readChannel(this.#source, view.channel.index, options);
      const { surface, scale } = await storedChannel(plane);
      return this.#keep({ ...this.#describe(id, stored, plane), scale }, surface);
    }
    const onStart = (picture: Picture) => {
      if (!view.channel) arriving = picture;
    };
    const picture = await this.#frames.get(view, { onStart, onProgress });
    const surface = view.channel ? await displayedChannel(picture, view.channel.index) : picture;
    return this.#keep(this.#describe(id, view, picture), surface);
  }

  async tile(id: number, address: TileAddress, isDraft: boolean): Promise<ImageBitmap> {
    const { surface } = this.#find(id);
    const factor = 2 ** address.level;
    const stride = isDraft ? factor : 1;
    const { data, width, height } = await shrink(
      surface,
      tileArea(address, surface),
      factor,
      stride,
    );
    return createImageBitmap(new ImageData(data, width, height));
  }

  async color(id: number, point: Point): Promise<Rgba> {
    return colorAt(this.#find(id).surface, point);
  }

  async samples(id: number, point: Point): Promise<Sample[] | undefined> {
    const { shown } = this.#find(id);
    if (this.#sampler?.frame !== shown.view.frame) {
      this.#sampler?.close();
      this.#sampler = new Sampler(this.#source, shown.view.frame, shown.info);
    }
    return this.#sampler.at(toStored(point, shown));
  }

  async histogram(id: number): Promise<number[][]> {
    return histogram(this.#find(id).surface);
  }

  statistics(frame: number): Promise<ChannelStatistics[]> {
    return statistics(this.#source, { frame, partial: true, signal: this.#stop.signal });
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
    const { channel, ...choice } = this.#find(id).shown.view;
    const { bytes, losses } =
      keep && !channel
        ? await convert(this.#source, { ...choice, format: "png", keep, partial: true })
        : { bytes: await toPng(await this.picture(id)), losses: [] };
    return { content: new Blob([bytes], { type: "image/png" }), losses };
  }

  /** The glyphs, if the file is a subfont. */
  strip(): Promise<Strip | undefined> {
    return readStrip(this.#source);
  }

  #describe(
    id: number,
    view: ViewOptions,
    { width, height, info, warnings }: Omit<Picture, "data" | "frame">,
  ): ShownPicture {
    const { orientation = 1, page } = info;
    const unturned: Size = swapsAxes(orientation)
      ? { width: height, height: width }
      : { width, height };
    const stored = this.#inspected?.frames[view.frame] ?? unturned;
    const offset = view.coalesce && page ? { x: page.x, y: page.y } : { x: 0, y: 0 };
    const asStored = { ...info, width: stored.width, height: stored.height };
    // A picture also carries the warnings of damaged neighbours, and harmless ones of its own.
    const isLoss = (warning: Warning) =>
      warning.frame === view.frame && (isDamage(warning) || warning.kind === "unsupported");
    const loss = info.isIncomplete ? warnings.find(isLoss) : undefined;
    return { id, view, width, height, orientation, offset, info: asStored, warnings, loss };
  }

  #keep(shown: ShownPicture, surface: Surface): ShownPicture {
    this.#showing.set(shown.id, { shown, surface });
    return shown;
  }

  #find(id: number): { shown: ShownPicture; surface: Surface } {
    const found = this.#showing.get(id);
    if (!found) throw new Error("the picture is no longer on show");
    return found;
  }
}

/** An `OpenFile`, or a stand-in for one in another thread. */
export type FileAccess = Pick<OpenFile, keyof OpenFile>;
