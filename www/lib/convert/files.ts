// Drives a conversion, and lends it memory. The wasm leaves only a PNG's pixels to be written here.

import { joined } from "../bytes.ts";
import { checkedOptions, TAKEN } from "../encode/options.ts";
import { checkFrame, forwardOnly } from "../frame.ts";
import type { Glue } from "../generated/decoders/glue.js";
import { Apng, type Timing } from "../png/animation.ts";
import { stillPng } from "../png/file.ts";
import type { Raster } from "../png/scanlines.ts";
import { Session } from "../session.ts";
import { toSettings } from "../settings.ts";
import type { Source } from "../types.ts";
import { loadDecoders } from "../wasm/decoders.ts";
import { Store } from "./store.ts";
import type { Converted, ConvertedFrame, ConvertOptions } from "./types.ts";

/** A frame that is done: the number of its draft, or what a PNG needs to know. At the end, `false`. */
type Step = number | (Omit<Raster, "rgba"> & { timing?: Timing }) | false;

export async function wholeFile(source: Source, options: ConvertOptions): Promise<Converted> {
  for await (const { frame, ...file } of files(source, options, false)) return file;
  throw new Error("the conversion has written nothing");
}

/** One file, or if the frames are to be `apart` a file for each. */
export async function* files(
  source: Source,
  options: ConvertOptions,
  isApart: boolean,
): AsyncGenerator<ConvertedFrame, void> {
  const writing = checkedOptions(options, { png: [], ...TAKEN });
  const { frame, keep, ...others } = options;
  if (frame !== "all") checkFrame(frame);
  const reading = { ...others, pixelFormat: undefined };
  const settings = { ...toSettings(reading), ...writing, frame, keep };
  await loadDecoders(true);
  const session = await Session.open(
    source,
    reading,
    (opener, full) => new (full as Glue).Converter(opener, settings, isApart),
  );
  const [{ pacer }, store, onProgress] = [session, new Store(), forwardOnly(reading)];
  const next = () =>
    session.run(async (converter): Promise<ConvertedFrame | undefined> => {
      const [parts, apng]: [Uint8Array[][], Apng] = [[], new Apng()];
      do {
        const step: Step = await pacer.until(() => {
          onProgress(...(converter.progress() as [number, number]));
          return converter.step(store);
        });
        if (step === false) break;
        const { frame: rgba, drafts } = store;
        if (typeof step === "number") parts.push(drafts[step] ?? []);
        else if (step.timing) await apng.add({ ...step, rgba }, step.timing, drafts.flat(), pacer);
        else parts.push(await stillPng({ ...step, rgba }, drafts.flat(), pacer));
      } while (!isApart);
      const bytes = joined([...parts.flat(), ...apng.finish()]);
      return bytes.length > 0 ? { bytes, ...converter.outcome() } : undefined;
    });
  try {
    for (let file = await next(); file; file = await next()) yield file;
  } finally {
    session.close();
  }
}
