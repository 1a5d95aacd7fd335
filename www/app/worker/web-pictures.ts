// PNG, JPEG, GIF and WebP, by the browser's own decoders.

import type { WebImageType } from "../../common/web-image.ts";
import type { Encodable, Pixels } from "../../lib/index.ts";

export interface Pictures {
  count: number;
  /** Each is the whole picture, as it is seen. */
  frames(): AsyncIterable<Encodable>;
}

export async function webPictures(file: Blob, type: WebImageType): Promise<Pictures> {
  const unreadable = (): never => {
    const name = type.slice("image/".length).toUpperCase().replace("WEBP", "WebP");
    throw new Error(`the browser cannot read this ${name}: it is damaged, or too large`);
  };
  // For a photograph, a bitmap has the better colour, and is the right way up.
  if (type === "image/jpeg" || !("ImageDecoder" in globalThis)) {
    const frames = async function* () {
      const bitmap = await createImageBitmap(file).catch(unreadable);
      yield painted(bitmap, bitmap.width, bitmap.height);
      bitmap.close();
    };
    return { count: 1, frames };
  }

  const data = await file.arrayBuffer();
  const decoder = new ImageDecoder({ data, type, colorSpaceConversion: "none" });
  await Promise.all([decoder.tracks.ready, decoder.completed]).catch(unreadable);
  const { frameCount: count, repetitionCount } = decoder.tracks.selectedTrack ?? unreadable();
  const iterations = Number.isFinite(repetitionCount) ? repetitionCount + 1 : 0;
  const frames = async function* () {
    for (let frameIndex = 0; frameIndex < count; frameIndex++) {
      const { image } = await decoder.decode({ frameIndex }).catch(unreadable);
      const delay = Math.round((image.duration ?? 0) / 1000);
      const animation = count > 1 ? { delay, ticksPerSecond: 1000, iterations } : undefined;
      const pixels = await pixelsOf(image).finally(() => image.close());
      yield { ...pixels, info: { animation } };
    }
  };
  return count > 0 ? { count, frames } : unreadable();
}

/** As they are where that can be had: a canvas, or asking for RGBA, rounds colour under alpha. */
async function pixelsOf(frame: VideoFrame): Promise<Pixels> {
  const { width = 0, height = 0 } = frame.visibleRect ?? {};
  const [, order, fourth] = frame.format?.match(/^(RGB|BGR)([AX])$/) ?? [];
  if (!order) return painted(frame, frame.displayWidth, frame.displayHeight);
  const data = new Uint8ClampedArray(4 * width * height);
  await frame.copyTo(data);
  for (let at = 0; at < data.length; at += 4) {
    if (fourth === "X") data[at + 3] = 255;
    if (order === "RGB") continue;
    const blue = data[at] ?? 0;
    data[at] = data[at + 2] ?? 0;
    data[at + 2] = blue;
  }
  return { width, height, data };
}

function painted(image: CanvasImageSource, width: number, height: number): Pixels {
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("the picture is too large for the browser");
  context.drawImage(image, 0, 0);
  return { width, height, data: context.getImageData(0, 0, width, height).data };
}
