// Feeds pictures to the writers in the wasm, a band of rows at a time.

import { Pacer } from "../../platform/pacer.ts";
import { joined, rgbaOf } from "../bytes.ts";
import { transferred } from "../error.ts";
import type { PixelFormat } from "../types.ts";
import { failureOf, release } from "../wasm/instance.ts";
import { loadWriters, type Writers } from "../wasm/modules.ts";
import type { Encodable } from "./types.ts";

const FORMATS_BY_PIXEL_LENGTH: Record<number, PixelFormat> = { 8: "rgba16", 16: "rgba-float" };

/** Writes the frames of one file. `settings` is a format and its options, from `checkedOptions`. */
export async function writeFrames(
  frames: readonly Encodable<PixelFormat>[],
  settings: object,
  signal?: AbortSignal,
): Promise<Uint8Array<ArrayBuffer>> {
  const writers = await loadWriters();
  const pacer = new Pacer(signal);
  const written: Uint8Array[][] = [];
  try {
    for (const frame of frames) written.push(await writeFrame(writers, frame, settings, pacer));
  } catch (thrown) {
    throw failureOf(writers, thrown);
  }
  return joined(written.flat());
}

async function writeFrame(
  writers: Writers,
  picture: Encodable<PixelFormat>,
  settings: object,
  pacer: Pacer,
): Promise<Uint8Array[]> {
  const rgba = rgbaOf(picture);
  const { width, height, info } = picture;
  const rowLength = rgba.length / height;
  const pixelFormat = FORMATS_BY_PIXEL_LENGTH[rowLength / width] ?? "rgba8";
  const writer = new writers.FrameWriter({ width, height, pixelFormat }, info ?? {}, settings);
  try {
    // The writer may try several encodings (drafts). At the end, `writer.draft()` returns the index
    // of the one to keep.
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
    release(writers, writer);
  }
}
