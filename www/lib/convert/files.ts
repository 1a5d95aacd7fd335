// Drives a conversion, and lends it memory. The wasm leaves only a PNG's pixels to be written here.

import { joined } from "../bytes.ts";
import { checkedOptions, TAKEN } from "../encode/options.ts";
import { outOfMemory } from "../error.ts";
import { checkFrame, forwardOnly } from "../frame.ts";
import type { Converter, Glue } from "../generated/decoders/glue.js";
import { Apng, type Timing } from "../png/animation.ts";
import { stillPng } from "../png/file.ts";
import type { Raster } from "../png/scanlines.ts";
import { Session } from "../session.ts";
import { toSettings } from "../settings.ts";
import { checkCall, locate } from "../source.ts";
import type { Source } from "../types.ts";
import { loadDecoders } from "../wasm/decoders.ts";
import { Store } from "./store.ts";
import type { Converted, ConvertedFrame, ConvertOptions } from "./types.ts";

/**
 * A frame that is done: the number of its draft, or what a PNG needs to know. `true` completes a
 * file, and `false` is the end.
 */
type Step = number | (Omit<Raster, "rgba"> & { timing?: Timing }) | boolean;

export async function wholeFile(source: Source, options: ConvertOptions): Promise<Converted> {
  let whole: ConvertedFrame | undefined;
  for await (const file of files(source, options, false)) {
    whole = file;
    options.onWritten?.(file);
  }
  if (!whole) throw new Error("the conversion has written nothing");
  const { frame, ...file } = whole;
  return file;
}

/**
 * One file, or if the frames are to be `apart` a file for each. What is found after a file's last
 * frame is added to its losses and warnings, by the time that the next file or the end comes.
 */
export async function* files(
  source: Source,
  options: ConvertOptions,
  isApart: boolean,
): AsyncGenerator<ConvertedFrame, void> {
  const { frame, keep, ...others }: ConvertOptions = Object(options);
  const reading = { ...others, pixelFormat: undefined };
  const settings = checkCall(source, reading.signal, () => {
    const writing = checkedOptions(options, { png: [], ...TAKEN });
    if (frame !== "all") checkFrame(frame);
    return { ...toSettings(reading), ...writing, frame, keep };
  });
  const [found] = await Promise.all([locate(source, reading.signal), loadDecoders(true)]);
  const session = await Session.open(
    found,
    reading,
    (opener, full) => new (full as Glue).Converter(opener, settings, isApart),
  );
  const [{ pacer }, store, onProgress] = [session, new Store(), forwardOnly(reading)];
  let [latest, isOver]: [ConvertedFrame | undefined, boolean] = [undefined, false];

  const stepOf = (converter: Converter): Promise<Step> => {
    const step = () => {
      const [done, arrived]: [number, number] = converter.progress();
      onProgress?.(done, session.totalFor(arrived));
      if (store.lent > (options.maxLentBytes ?? Infinity)) throw outOfMemory("all its frames");
      return converter.step(store);
    };
    return pacer.until(step, { onPause: () => converter.handOver() });
  };
  const nextFile = async (converter: Converter): Promise<ConvertedFrame | undefined> => {
    const [parts, apng]: [Uint8Array[][], Apng] = [[], new Apng()];
    let step = await stepOf(converter);
    for (; typeof step !== "boolean"; step = await stepOf(converter)) {
      const { frame: rgba, drafts } = store;
      if (typeof step === "number") parts.push(drafts[step] ?? []);
      else if (step.timing) await apng.add({ ...step, rgba }, step.timing, drafts.flat(), pacer);
      else parts.push(await stillPng({ ...step, rgba }, drafts.flat(), pacer));
    }
    isOver = !step;
    const bytes = joined([...parts.flat(), ...apng.finish()]);
    if (bytes.length > 0) return { bytes, ...converter.outcome() };
    Object.assign(latest ?? {}, converter.outcome());
    return undefined;
  };
  try {
    while (!isOver) {
      const file = await session.run(nextFile);
      latest = file ?? latest;
      if (file) yield file;
    }
  } finally {
    session.close();
  }
}
