// PNG, JPEG, GIF and WebP. The browser decodes each frame as a still, and animations are composed here:
// `ImageDecoder` is missing in some browsers, and premultiplies alpha or miscounts frames in others.

import { bytesOf } from "../../../common/blob.ts";
import { MOST_PIXELS } from "../../../common/reading.ts";
import type { WebImageType } from "../../../common/web-image.ts";
import { counted, dimensions } from "../../../common/wording.ts";
import { joined } from "../../../lib/bytes.ts";
import type { Encodable } from "../../../lib/index.ts";
import type { Bytes, Container } from "./container.ts";
import { splitGif } from "./gif.ts";
import { splitJpeg } from "./jpeg.ts";
import { Page } from "./page.ts";
import { splitPng } from "./png.ts";
import { displayedPixels, type Still, storedPixels } from "./still.ts";
import { splitWebp } from "./webp.ts";

export interface Pictures {
  count: number;
  /** Each is the whole picture, as it is seen. */
  frames(): AsyncIterable<Encodable>;
  /** What the frames that have been read so far lack of the file. */
  losses: ReadonlySet<string>;
}

interface WebFormat {
  name: string;
  split(file: Bytes): Container | Promise<Container>;
  decode(still: Blob): Promise<Still>;
}

const FORMATS: Record<WebImageType, WebFormat> = {
  "image/png": { name: "PNG", split: splitPng, decode: storedPixels },
  "image/gif": { name: "GIF", split: splitGif, decode: storedPixels },
  "image/webp": { name: "WebP", split: splitWebp, decode: storedPixels },
  "image/jpeg": { name: "JPEG", split: splitJpeg, decode: displayedPixels },
};

export async function webPictures(file: Blob, type: WebImageType): Promise<Pictures> {
  const { name, split, decode } = FORMATS[type];
  const container = await split(new Uint8Array(await bytesOf(file)));
  const { page: size, iterations, damage } = container;
  const count = container.frames.length;
  const unreadable = (): never => {
    throw damage ?? new Error(`the browser cannot read this ${name}: it is damaged, or too large`);
  };
  if (count === 0) unreadable();
  if (size && size.width * size.height > MOST_PIXELS) {
    throw new Error(`the ${name} is ${dimensions(size)} pixels, which is too much for the viewer`);
  }

  const losses = new Set(lossesOf(container));
  async function* frames(): AsyncGenerator<Encodable> {
    const page = size && new Page(size);
    for (const frame of container.frames) {
      // Firefox tells a blob's format from its first piece alone.
      const still = new Blob([joined(frame.still)], { type });
      const { isRounded, ...pixels } = await decode(still).catch(unreadable);
      if (isRounded) losses.add("this browser rounds translucent colours as it reads them");
      const timing = { delay: frame.milliseconds, ticksPerSecond: 1000, iterations };
      const info = { animation: count > 1 ? timing : undefined };
      yield { ...(page ? page.show(frame, pixels) : pixels), info };
    }
  }
  return { count, frames, losses };
}

function* lossesOf({ frames, page, isDeep, damage }: Container): Generator<string> {
  if (isDeep) yield "its 16-bit samples are read as 8-bit ones";
  if (damage && page) yield `${damage.message}, after ${counted(frames.length, "whole frame")}`;
  else if (damage) yield `${damage.message}, so part of the picture may be missing`;
}
