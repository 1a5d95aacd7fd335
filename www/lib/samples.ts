import { allocate, readFrame } from "./frame.ts";
import type { Channel } from "./info.ts";
import type { Options, Plane, Sample, Source } from "./types.ts";

/**
 * The constructor of a typed array that a `Plane` can have.
 * @internal
 */
export interface SampleArray {
  new (buffer: ArrayBuffer): Plane["data"];
  BYTES_PER_ELEMENT: number;
}

/**
 * Reads the stored samples of one pixel, one for each channel. The values are not scaled, clamped,
 * colour-converted, looked up in a palette or divided by alpha. A frame in an unsupported colour
 * space can be read too.
 *
 * `x` and `y` count from 0 in the picture that `decode` returns without `coalesce`, so with
 * `orient` they refer to the rotated or mirrored picture. If the frame is compressed, the rows
 * before the pixel are decoded too. To read many pixels, use `readChannel`.
 *
 * @example
 * await readPixel(file, 10, 20); // [{ name: "red", bits: 16, float: false, value: 51400 }, …]
 *
 * @throws {RangeError} If the frame has no such pixel.
 * @throws {DecodeError} If damage keeps the pixel's row from being read, even with `partial`.
 */
export function readPixel(
  source: Source,
  x: number,
  y: number,
  options: Options = {},
): Promise<Sample[]> {
  return readFrame(source, { ...options, coalesce: false }, true, async ({ reader, feeder }) => {
    const { width, height, channels } = reader.report().info;
    if (!isBelow(x, width) || !isBelow(y, height) || !reader.selectPixel(x, y)) {
      throw new RangeError(`there is no pixel ${x},${y}: the frame is ${width} by ${height}`);
    }
    const event = await feeder.complete(() => reader.poll(new Uint8Array()));
    if (event.kind !== "pixel") throw new Error("the frame has ended before the pixel");
    return channels.map((channel, index) => ({ ...channel, value: event.values[index] ?? 0 }));
  });
}

/**
 * Returns the byte range that holds a pixel, or undefined if the frame's rows are compressed.
 * @internal
 */
export function locatePixel(
  source: Source,
  x: number,
  y: number,
  options: Options,
): Promise<{ start: number; end: number } | undefined> {
  return readFrame(source, { ...options, coalesce: false }, true, async ({ reader }) =>
    reader.selectPixel(x, y) ? reader.pixelBytes() : undefined,
  );
}

/**
 * Reads one stored channel of every pixel. The values are not scaled, clamped, colour-converted,
 * looked up in a palette or divided by alpha. A frame in an unsupported colour space can be read
 * too.
 *
 * `channel` is a name or an index in the frame's `channels`. The result lines up with the picture
 * that `decode` returns without `coalesce`, so with `orient` it is rotated or mirrored too.
 *
 * @example
 * const { data, width } = await readChannel(file, "z");
 * const depth = data[y * width + x];
 *
 * @throws {RangeError} If the frame has no such channel.
 * @throws {DecodeError} If the file cannot be read.
 */
export function readChannel(
  source: Source,
  channel: string | number,
  options: Options = {},
): Promise<Plane> {
  return readFrame(source, { ...options, coalesce: false }, true, async (frame) => {
    const { reader } = frame;
    const { width, height, channels } = reader.report().info;
    const index = channels.findIndex(({ name }, at) => channel === name || channel === at);
    const found = channels[index];
    if (!found || !reader.selectChannel(index)) {
      const names = channels.map(({ name }) => name).join(", ");
      throw new RangeError(`there is no channel ${channel}: the frame has ${names}`);
    }
    const Samples = arrayFor(found);
    const bytes = allocate(width, height, Samples.BYTES_PER_ELEMENT);
    await frame.fill(bytes, options);
    const { info, warnings } = reader.report();
    return { ...found, width, height, data: new Samples(bytes.buffer), info, warnings };
  });
}

/**
 * Like `readChannel`, for all the frame's channels in one pass.
 * @internal
 */
export function readChannels(source: Source, options: Options): Promise<Plane[]> {
  return readFrame(source, { ...options, coalesce: false }, true, async (frame) => {
    const { width, height, channels } = frame.reader.report().info;
    const planes = channels.map((channel) => {
      const Samples = arrayFor(channel);
      const { buffer } = allocate(width, height, Samples.BYTES_PER_ELEMENT);
      return { ...channel, width, height, data: new Samples(buffer) };
    });
    const targets = planes.map(({ data }) => new Uint8Array(data.buffer));
    frame.reader.selectChannel(0);
    while ((await frame.nextBand(targets)) !== undefined);
    const { info, warnings } = frame.reader.report();
    return planes.map((plane) => ({ ...plane, info, warnings }));
  });
}

/**
 * Returns a byte for each pixel of `readChannel`'s result: 255 if the pixel could be read, and 0 if
 * it was lost to damage.
 * @internal
 */
export function readMask(source: Source, options: Options): Promise<Uint8Array<ArrayBuffer>> {
  return readFrame(source, { ...options, coalesce: false }, true, async (frame) => {
    const { width, height, channels } = frame.reader.report().info;
    const mask = allocate(width, height, 1);
    const sampleLength = channels[0] ? arrayFor(channels[0]).BYTES_PER_ELEMENT : 1;
    // The wasm calls `set` for each run of samples that it could read, so mark those pixels.
    const set = ({ length }: Uint8Array, offset: number) =>
      mask.fill(255, offset / sampleLength, (offset + length) / sampleLength);
    frame.reader.selectChannel(0);
    await frame.fill({ set }, options);
    return mask;
  });
}

/**
 * Returns the smallest array type that holds a channel's samples exactly.
 * @internal
 */
export function arrayFor({ bits, float }: Channel): SampleArray {
  if (float) return bits > 32 ? Float64Array : Float32Array;
  if (bits > 32) return BigUint64Array;
  if (bits > 16) return Uint32Array;
  return bits > 8 ? Uint16Array : Uint8Array;
}

function isBelow(index: number, count: number): boolean {
  return Number.isInteger(index) && index >= 0 && index < count;
}
