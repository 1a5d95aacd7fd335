// Drives a conversion in the wasm. The wasm keeps the decoded frame and the output in JavaScript
// memory, in a `Store`.

import { checkedOptions, OPTIONS_BY_FORMAT } from "../encode/options.ts";
import { outOfMemory } from "../error.ts";
import { BUSY } from "../feeder.ts";
import { checkFrame, increasingOnly } from "../frame.ts";
import type { Converter } from "../generated/converter/glue.js";
import { Session } from "../session.ts";
import { toSettings } from "../settings.ts";
import { checkCall } from "../source.ts";
import type { Source } from "../types.ts";
import { loadConverter } from "../wasm/modules.ts";
import { Store } from "./store.ts";
import type { ConvertedFrame, ConvertOptions } from "./types.ts";

/** Converts to one file, and returns it once its losses and warnings are complete. */
export async function oneFile(source: Source, options: ConvertOptions): Promise<ConvertedFrame> {
  let only: ConvertedFrame | undefined;
  for await (const file of files(source, options, false)) {
    only = file;
    options.onWritten?.(file);
  }
  if (!only) throw new Error("the conversion has written nothing");
  return only;
}

/** Converts each frame to a file of its own. */
export async function* filePerFrame(
  source: Source,
  options: ConvertOptions,
): AsyncGenerator<ConvertedFrame, void> {
  if (typeof options?.frame === "number") yield await oneFile(source, options);
  else yield* files(source, options, true);
}

/**
 * Yields each file as soon as its bytes are complete. More losses and warnings may be found
 * afterwards, such as damage that follows a pause in a stream. They are added to the object that
 * was already yielded, before the next file is yielded or the loop ends.
 */
async function* files(
  source: Source,
  options: ConvertOptions,
  isFilePerFrame: boolean,
): AsyncGenerator<ConvertedFrame, void> {
  const { frame, keep, verifiesWrapper, verifiesChunks, ...others }: ConvertOptions =
    Object(options);
  const reading = { ...others, pixelFormat: undefined };
  const settings = checkCall(source, reading.signal, () => {
    const writing = checkedOptions(options, { png: [], ...OPTIONS_BY_FORMAT });
    if (frame !== "all") checkFrame(frame);
    return { ...toSettings(reading), ...writing, frame, keep, verifiesWrapper, verifiesChunks };
  });
  const session = await Session.open(
    source,
    reading,
    loadConverter,
    (opener, { Converter }) => new Converter(opener, settings, isFilePerFrame),
  );
  const store = new Store();
  const onProgress = increasingOnly(reading);
  let latest: ConvertedFrame | undefined;

  const nextFile = async (converter: Converter): Promise<ConvertedFrame | undefined> => {
    const poll = () => {
      if (store.lent > (options.maxLentBytes ?? Infinity)) throw outOfMemory("all its frames");
      const progress = converter.poll(store);
      if (onProgress) {
        const { done, arrived } = converter.position();
        onProgress(done, session.totalFor(arrived));
      }
      if (progress.state !== "ready" || progress.value.kind !== "frame") return progress;
      store.keepDraft(progress.value.draft);
      return BUSY;
    };
    const event = await session.feeder.complete(poll, { onPause: () => converter.handOver() });
    if (event.kind === "file-end") return { bytes: store.takeFile(), ...converter.outcome() };
    if (latest) Object.assign(latest, converter.outcome());
    return undefined;
  };
  try {
    for (;;) {
      latest = await session.run(nextFile);
      if (!latest) return;
      yield latest;
    }
  } finally {
    session.close();
  }
}
