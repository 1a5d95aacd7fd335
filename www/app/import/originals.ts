// Prepares the input of "Save as" as a file that `convert` can read.

import { loadIfSmall } from "../../engine/blob-source.ts";
import type { FrameChoice } from "../../engine/frame-store.ts";
import { lossesOfView, OpenFile, type ViewOptions } from "../../engine/open-file.ts";
import { type Encodable, encode, type Source } from "../../lib/index.ts";
import type { WebImageType } from "../../shared/web-image.ts";
import { lazyImport } from "../kit/lazy-import.ts";
import { isAnimatedPng } from "./png.ts";

/**
 * The input of "Save as". It is either a file in one of our formats, with its current view, or a
 * web image.
 */
export type Original = { file: Blob } & (
  | ({ view: ViewOptions } & SequenceInfo)
  | { type: WebImageType }
);

export interface SequenceInfo {
  /** The number of frames. Undefined for an animated PNG, whose count is not known. */
  count?: number;
  /** Whether the frames are an animation, rather than separate pages. */
  isTimed: boolean;
}

/** An `Original` that has been prepared for `convert`. */
export interface Convertible extends SequenceInfo {
  /** The frame to convert when only one is saved, and the options for reading frames. */
  choice: Partial<FrameChoice>;
  /**
   * Whether `source` is an intermediate MIFF of decoded pixels. If so, the way that this MIFF
   * stores its pixels need not be preserved.
   */
  isStandIn: boolean;
  source(request: SourceRequest): Promise<Source>;
  /** Returns what was lost in making `source`, for the frames that have been read so far. */
  losses(): string[];
}

export interface SourceRequest {
  /** Whether all frames are wanted, rather than one. */
  takesAll: boolean;
  /**
   * Whether the frames need a delay. Without delays, the output format would keep only the first
   * frame.
   */
  needsDelay?: boolean;
  signal?: AbortSignal;
}

/** How long browsers show a frame whose delay is 0. */
const DEFAULT_DELAY = { delay: 100, ticksPerSecond: 1000 };

export async function convertibleOf(original: Original): Promise<Convertible> {
  const { file } = original;
  if ("view" in original) {
    const { view, count, isTimed } = original;
    return view.channel
      ? fromChannel(file, view)
      : fromFile(await loadIfSmall(file), view, { count, isTimed });
  }
  if (original.type === "image/png") {
    const isTimed = await isAnimatedPng(file);
    return fromFile(
      await loadIfSmall(file),
      { frame: 0 },
      { count: isTimed ? undefined : 1, isTimed },
    );
  }
  const { webPictures } = await lazyImport("the picture reader", import("./web-pictures.ts"));
  const { count, hasDelay, frames, losses } = await webPictures(file, original.type);
  const asStored = fromPictures(frames, count, losses);
  return count > 1 && !hasDelay ? withDelayOnRequest(asStored, frames) : asStored;
}

function fromFile(
  source: Source,
  choice: Convertible["choice"],
  sequence: SequenceInfo,
): Convertible {
  return { ...sequence, choice, isStandIn: false, source: async () => source, losses: () => [] };
}

async function fromChannel(file: Blob, view: ViewOptions): Promise<Convertible> {
  const opened = new OpenFile();
  await opened.open(file);
  const shown = await opened.show(view, () => {});
  const { info, ...pixels } = await opened.picture(shown.id);
  // A MIFF has no origin, so store a Plan 9 image's or picfile's origin as the page offset.
  const page = info?.origin ? { width: 0, height: 0, ...info.origin } : info?.page;
  const losses = () => [
    "only the displayed channel is saved, as 8-bit grey",
    ...lossesOfView(shown).map(({ message }) => message),
  ];
  return fromPictures(() => [{ ...pixels, info: { ...info, page } }], 1, losses);
}

/**
 * Wraps an animation whose delays are all 0, so that its frames get `DEFAULT_DELAY` when
 * `needsDelay` is set. Without a delay, the frames of the intermediate MIFF look like separate
 * pictures rather than an animation.
 */
function withDelayOnRequest(
  asStored: Convertible,
  frames: () => AsyncIterable<Encodable>,
): Convertible {
  async function* delayedFrames(): AsyncGenerator<Encodable> {
    for await (const frame of frames()) {
      yield { ...frame, info: { animation: { ...frame.info?.animation, ...DEFAULT_DELAY } } };
    }
  }
  const note = `the frames have no delay, so each gets the ${DEFAULT_DELAY.delay} ms that browsers give it`;
  const delayed = fromPictures(delayedFrames, asStored.count ?? 0, () => [
    ...asStored.losses(),
    note,
  ]);
  let latest = asStored;
  return {
    ...asStored,
    source(request) {
      latest = request.takesAll && request.needsDelay ? delayed : asStored;
      return latest.source(request);
    },
    losses: () => latest.losses(),
  };
}

/** Wraps decoded pictures in an uncompressed MIFF, which holds them exactly. */
function fromPictures(
  pictures: () => AsyncIterable<Encodable> | Iterable<Encodable>,
  count: number,
  losses: Convertible["losses"],
): Convertible {
  // The MIFF is cached for each value of `takesAll`.
  const written = new Map<boolean, Blob>();
  const source: Convertible["source"] = async ({ takesAll, signal }) => {
    const parts: Blob[] = [];
    for await (const picture of written.has(takesAll) ? [] : pictures()) {
      parts.push(
        new Blob([await encode(picture, { format: "miff", compression: "none", signal })]),
      );
      if (!takesAll) break;
    }
    const file = written.get(takesAll) ?? new Blob(parts);
    written.set(takesAll, file);
    return loadIfSmall(file);
  };
  return { count, isTimed: count > 1, choice: { frame: 0 }, isStandIn: true, source, losses };
}
