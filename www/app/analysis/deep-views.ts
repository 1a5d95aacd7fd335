// Opens the full-precision picture and reference in the worker. Only the latest of each is cached.

import { DeepFile } from "../../engine/analysis/deep-file.ts";
import { DeepView } from "../../engine/analysis/deep-view.ts";
import { ComparedPair, type PairOptions } from "../../engine/analysis/pair.ts";
import { loadIfSmall } from "../../engine/blob-source.ts";
import type { FrameChoice } from "../../engine/frame-store.ts";
import type { ViewOptions } from "../../engine/open-file.ts";
import type { FrameInfo } from "../../lib/index.ts";
import { pngAsMiff } from "../../lib/internal.ts";
import { type WebImageType, webImageTypeOf } from "../../shared/web-image.ts";
import { convertibleOf } from "../import/originals.ts";

/** A file with a key that identifies it, since a `Blob` is a new object in every message. */
export interface KeyedFile {
  key: number;
  content: Blob;
}

/** A picture to analyse: a file, and the frame and channel of it that are displayed. */
export interface Subject {
  file: KeyedFile;
  view: ViewOptions;
}

export interface Reference extends PairOptions {
  file: KeyedFile;
  /**
   * The reference's frame. By default, a reference with several frames uses the same frame number
   * as the picture.
   */
  choice?: FrameChoice;
}

/** A picture together with its reference. */
export interface Pairing extends Subject {
  reference: Reference;
}

export interface OpenedDeep {
  file: DeepFile;
  /** What was lost in converting a web image to a MIFF. Undefined for any other file. */
  webLosses?: string[];
}

/** A cache of one value. Keys are compared as JSON. */
class LatestCache<Value> {
  #key: string | undefined;
  #value: Value | undefined;

  find(key: unknown): Value | undefined {
    return this.#key === JSON.stringify(key) ? this.#value : undefined;
  }

  getOrCreate(key: unknown, make: () => Value): Value {
    const value = this.find(key) ?? make();
    this.#key = JSON.stringify(key);
    this.#value = value;
    return value;
  }
}

export class DeepViews {
  readonly #pictureFile = new LatestCache<Promise<OpenedDeep>>();
  readonly #referenceFile = new LatestCache<Promise<OpenedDeep>>();
  readonly #picture = new LatestCache<Promise<DeepView>>();
  readonly #reference = new LatestCache<DeepView>();
  readonly #pair = new LatestCache<Promise<ComparedPair>>();

  referenceFile(file: KeyedFile): Promise<OpenedDeep> {
    return this.#referenceFile.getOrCreate(file.key, () => this.#open(file));
  }

  picture({ file, view }: Subject): Promise<DeepView> {
    const opening = this.#pictureFile.getOrCreate(file.key, () => this.#open(file));
    return this.#picture.getOrCreate(
      [file.key, view],
      async () => new DeepView((await opening).file, view),
    );
  }

  /** Returns the reference's values, with the same channel selected as in the picture. */
  async reference(pairing: Pairing): Promise<DeepView> {
    const { file: keyed, choice } = pairing.reference;
    const [{ file }, picture] = await Promise.all([
      this.referenceFile(keyed),
      this.picture(pairing),
    ]);
    const frame = choice?.frame ?? (file.info.frames.length > 1 ? picture.view.frame : 0);
    const channel = channelLike(picture, file.frameInfo(frame));
    const view = { ...picture.view, ...choice, frame, channel };
    return this.#reference.getOrCreate([keyed.key, view], () => new DeepView(file, view));
  }

  /**
   * Returns the compared pair. `pairing` may be a `Scene`, whose `side` is left out of the cache
   * key, so that the picture, reference and difference share one `ComparedPair` and its
   * measurements.
   */
  pair(pairing: Pairing): Promise<ComparedPair> {
    const { file, view, reference } = pairing;
    return this.#pair.getOrCreate([file.key, view, reference], async () => {
      const [other, one] = await Promise.all([this.reference(pairing), this.picture(pairing)]);
      return ComparedPair.of(one, other, reference);
    });
  }

  #open({ key, content }: KeyedFile): Promise<OpenedDeep> {
    return this.#pictureFile.find(key) ?? this.#referenceFile.find(key) ?? open(content);
  }
}

/**
 * Finds the channel of the frame `other` that corresponds to the picture's selected channel. A
 * stored channel is matched by name, since its index may differ.
 */
function channelLike(
  { view: { channel }, info }: DeepView,
  other: FrameInfo,
): ViewOptions["channel"] {
  if (channel?.group !== "stored") return channel;
  const name = info.channels[channel.index]?.name ?? "";
  const names = other.channels.map((one) => one.name);
  const index = names[channel.index] === name ? channel.index : names.indexOf(name);
  if (index < 0) throw new Error(`the reference stores no ${name} channel`);
  return { group: "stored", index };
}

async function open(content: Blob): Promise<OpenedDeep> {
  const type = await webImageTypeOf(content);
  if (!type) return { file: await DeepFile.open(await loadIfSmall(content)) };
  return type === "image/png" ? openPng(content) : openOtherWebImage(content, type);
}

async function openPng(content: Blob): Promise<OpenedDeep> {
  const { bytes, losses } = await pngAsMiff(await loadIfSmall(content), { partial: true });
  const webLosses = losses.map(({ message }) => message);
  return { file: await DeepFile.open(bytes), webLosses };
}

/** Opens a JPEG, GIF or WebP. The browser decodes it, and `convertibleOf` returns a plain MIFF. */
async function openOtherWebImage(content: Blob, type: WebImageType): Promise<OpenedDeep> {
  const original = await convertibleOf({ file: content, type });
  const source = await original.source({ takesAll: true });
  return { file: await DeepFile.open(source), webLosses: original.losses() };
}
