// Decodes JPEG, GIF and WebP. The browser decodes each frame as a still image, and animations are
// composed here.
//
// `ImageDecoder` would be simpler, but:
// - some browsers lack it, or miscount frames;
// - Firefox premultiplies its alpha;
// - Chromium decodes a lossy WebP with samples that are wrong by up to 41 levels.

import type { Encodable } from "../../lib/index.ts";
import { joined } from "../../lib/internal.ts";
import { bytesOf } from "../../shared/blob.ts";
import type { WebImageType } from "../../shared/web-image.ts";
import { counted, dimensions } from "../../shared/wording.ts";
import { AnimationCanvas } from "./composing.ts";
import type { Bytes, Container, Frame } from "./container.ts";
import { splitGif } from "./gif.ts";
import { splitJpeg } from "./jpeg.ts";
import { MAX_PIXELS } from "./reading.ts";
import { type DecodedStill, displayedPixels, storedPixels } from "./still.ts";
import { splitWebp } from "./webp.ts";

export interface WebPictures {
  count: number;
  /** Whether any frame has a delay. */
  hasDelay: boolean;
  /**
   * Yields each frame, composed as it is displayed. Stops at the first frame that cannot be
   * decoded, and throws only if no frame came before it. Damage inside the compressed data is
   * noticed only if the browser reports it.
   */
  frames(): AsyncIterable<Encodable>;
  /** What was lost in decoding the frames that have been read so far. */
  losses(): string[];
}

/** The web formats that the browser decodes. PNG is decoded by the package. */
type BrowserType = Exclude<WebImageType, "image/png">;

interface WebFormat {
  name: string;
  /**
   * A possible loss that is reported for every file in this format, since the code does not detect
   * which files it affects.
   */
  caveat?: string;
  split(file: Bytes): Container;
  decode(still: Blob): Promise<DecodedStill>;
}

const FORMATS: Record<BrowserType, WebFormat> = {
  "image/gif": { name: "GIF", split: splitGif, decode: storedPixels },
  "image/webp": { name: "WebP", split: splitWebp, decode: storedPixels },
  "image/jpeg": {
    name: "JPEG",
    caveat:
      "only the JPEG's pixels are kept, as the browser decodes them to 8-bit sRGB: any resolution, profile or comment is dropped",
    split: splitJpeg,
    decode: displayedPixels,
  },
};

const NO_PIXELS: DecodedStill = {
  width: 0,
  height: 0,
  data: new Uint8ClampedArray(),
  isRounded: false,
};

export async function webPictures(file: Blob, type: BrowserType): Promise<WebPictures> {
  const { name, caveat, split, decode } = FORMATS[type];
  const container = split(new Uint8Array(await bytesOf(file)));
  const { page: size, iterations, damage } = container;
  const count = container.frames.length;
  const unreadable = () =>
    damage ?? new Error(`the browser cannot read this ${name}: it is damaged, or too large`);
  if (count === 0) throw unreadable();
  if (size && size.width * size.height > MAX_PIXELS) {
    throw new Error(`the ${name} is ${dimensions(size)} pixels, which exceeds the viewer's limits`);
  }

  async function stillOf(frame: Frame): Promise<DecodedStill> {
    const pieces = frame.still();
    if (pieces.length === 0) return NO_PIXELS;
    // Join the pieces, since Firefox detects a blob's format from its first piece alone.
    return decode(new Blob([joined(pieces)], { type })).catch(() => Promise.reject(unreadable()));
  }

  const losses = new Map<"metadata" | "damage" | "alpha", string>();
  const endAfter = (whole: number, { message }: Error) =>
    losses.set("damage", `${message}, after ${counted(whole, "whole frame")}`);
  if (caveat) losses.set("metadata", caveat);
  if (container.hasMetadata)
    losses.set("metadata", `the ${name}'s profiles, comments and other data are dropped`);
  if (damage && size) endAfter(count, damage);
  else if (damage) losses.set("damage", `${damage.message}, so part of it may be missing`);

  async function* frames(): AsyncGenerator<Encodable> {
    const page = size && new AnimationCanvas(size);
    for (const [index, frame] of container.frames.entries()) {
      const still = await stillOf(frame).catch((error: Error) => {
        if (index === 0) throw error;
        endAfter(index, error);
      });
      if (!still) return;
      const { isRounded, ...pixels } = still;
      if (isRounded)
        losses.set("alpha", "this browser rounds or drops the colour of transparent pixels");
      const timing = { delay: frame.milliseconds, ticksPerSecond: 1000, iterations };
      const info = { animation: count > 1 ? timing : undefined };
      yield { ...(page ? page.show(frame, pixels) : pixels), info };
    }
  }
  const hasDelay = container.frames.some(({ milliseconds }) => milliseconds > 0);
  return { count, hasDelay, frames, losses: () => [...losses.values()] };
}
