// Decodes one still image with the browser's own decoders.

import { type Pixels, toPng } from "../../lib/index.ts";

const AS_STORED = { premultiplyAlpha: "none", colorSpaceConversion: "none" } as const;
/** A test pixel whose alpha is so low that premultiplying would change its colour. */
const PROBE = { width: 1, height: 1, data: Uint8ClampedArray.of(200, 100, 50, 3) };

export interface DecodedStill extends Pixels {
  /**
   * Whether the picture has transparency and was read through a canvas, which rounds the colour of
   * translucent pixels and drops the colour of transparent ones.
   */
  isRounded: boolean;
}

/**
 * Whether reading pixels through a `VideoFrame` is exact in this browser. Cached from `probeCopy`.
 */
let isCopyExact: Promise<boolean> | undefined;

/**
 * Decodes a still without colour conversion. The pixels are read through a `VideoFrame` if that is
 * exact in this browser, and otherwise through a canvas.
 */
export async function storedPixels(file: Blob): Promise<DecodedStill> {
  isCopyExact ??= probeCopy().catch(() => false);
  const mayCopy = await isCopyExact;
  const bitmap = await createImageBitmap(file, AS_STORED);
  try {
    // Fall back to a canvas if the picture is too large for a `VideoFrame`.
    const copy = mayCopy ? await readViaVideoFrame(bitmap).catch(() => undefined) : undefined;
    return copy ? { ...copy, isRounded: false } : readViaCanvas(bitmap);
  } finally {
    bitmap.close();
  }
}

/** Decodes a still as the browser displays it: turned upright, and converted to sRGB. */
export async function displayedPixels(file: Blob): Promise<DecodedStill> {
  const bitmap = await createImageBitmap(file);
  try {
    return readViaCanvas(bitmap);
  } finally {
    bitmap.close();
  }
}

/** Tests whether this browser's `VideoFrame` keeps straight alpha, which no standard specifies. */
async function probeCopy(): Promise<boolean> {
  const bitmap = await createImageBitmap(new Blob([await toPng(PROBE)]), AS_STORED);
  const { data } = await readViaVideoFrame(bitmap).finally(() => bitmap.close());
  return data.every((level, at) => level === PROBE.data[at]);
}

/**
 * Returns a bitmap's pixels as RGBA. They are copied in the `VideoFrame`'s own channel order and
 * reordered here, since asking the browser for RGBA rounds the colour of translucent pixels.
 */
async function readViaVideoFrame(bitmap: ImageBitmap): Promise<Pixels> {
  const { width, height } = bitmap;
  const data = new Uint8ClampedArray(4 * width * height);
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  const [, order, fourth] = frame.format?.match(/^(RGB|BGR)([AX])$/) ?? [];
  await frame.copyTo(data).finally(() => frame.close());
  if (!order) throw new Error("the frame is not RGB");
  for (let at = 0; at < data.length; at += 4) {
    if (fourth === "X") data[at + 3] = 255;
    if (order === "RGB") continue;
    const blue = data[at] ?? 0;
    data[at] = data[at + 2] ?? 0;
    data[at + 2] = blue;
  }
  return { width, height, data };
}

function readViaCanvas(bitmap: ImageBitmap): DecodedStill {
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("the picture is too large for a canvas");
  context.drawImage(bitmap, 0, 0);
  const { data } = context.getImageData(0, 0, width, height);
  const isRounded = data.some((level, at) => at % 4 === 3 && level < 255);
  return { width, height, data, isRounded };
}
