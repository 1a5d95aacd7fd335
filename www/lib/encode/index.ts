import { joined, rgbaOf } from "../bytes.ts";
import { transferred } from "../error.ts";
import { createGlue, type Glue } from "../generated/writers/glue.js";
import stamp from "../generated/writers/stamp.js";
import { Pacer } from "../pacer.ts";
import type { PixelFormat } from "../types.ts";
import { glueOf, noteTrap, release, type Wasm } from "../wasm/instance.ts";
import { checkedOptions } from "./options.ts";
import type { Encodable, EncodeOptions } from "./types.ts";

const WRITERS: Wasm<Glue> = {
  name: "writers",
  stamp,
  createGlue,
  embedded: () => import("../generated/writers/writers.js"),
};

/**
 * Writes a picture, or several as the frames of one file. The writers are loaded at the first call.
 *
 * MIFF holds 16 bits and floats as they are. For the other formats they are rounded to 8 bits.
 *
 * Frames share nothing, so a long sequence can be written a frame at a time and joined. The pixels
 * are not copied, so leave them unchanged until the call is over.
 *
 * @example
 * await writeFile("icon.bit", await encode(imageData, { format: "plan9", chan: "m8", dither: true }));
 *
 * @throws {RangeError} If a picture is malformed, or the options ask for what cannot be written.
 */
export async function encode(
  pictures: Encodable<PixelFormat> | readonly Encodable<PixelFormat>[],
  options: EncodeOptions,
): Promise<Uint8Array<ArrayBuffer>> {
  const settings = checkedOptions(options);
  const frames = [pictures].flat();
  if (frames.length === 0) throw new RangeError("there is no picture to write");
  options.signal?.throwIfAborted();
  const glue = await glueOf(WRITERS);
  const pacer = new Pacer(options.signal);
  const written: Uint8Array[][] = [];
  try {
    for (const frame of frames) written.push(await encodeFrame(glue, frame, settings, pacer));
  } catch (thrown) {
    throw noteTrap(glue, thrown);
  }
  return joined(written.flat());
}

async function encodeFrame(
  glue: Glue,
  picture: Encodable<PixelFormat>,
  settings: object,
  pacer: Pacer,
): Promise<Uint8Array[]> {
  const [rgba, { width, height, info }] = [rgbaOf(picture), picture];
  const rowLength = rgba.length / height;
  const writer = new glue.FrameWriter(width, height, rowLength / width, info ?? {}, settings);
  try {
    const drafts: Uint8Array[][] = [];
    await pacer.repeat(() => {
      const [top, bottom] = writer.nextRows() ?? [];
      if (top === undefined || bottom === undefined) return false;
      if (rgba.length === 0) throw transferred();
      const band = rgba.subarray(top * rowLength, bottom * rowLength);
      const draft = writer.draft();
      drafts[draft] ??= [];
      drafts[draft].push(writer.feed(band));
      return true;
    });
    return drafts[writer.draft()] ?? [];
  } finally {
    release(glue, writer);
  }
}
