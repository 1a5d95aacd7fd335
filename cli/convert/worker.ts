// A thread that converts files ahead of their turn. It says nothing and writes nothing.

import { parentPort, workerData } from "node:worker_threads";
import type { ConvertedFrame } from "../../www/lib/index.ts";
import { WEB_SIGNATURE_LENGTH } from "../../www/shared/web-image.ts";
import { startOf } from "../inputs.ts";
import { converted, type Settings, takesApart } from "./conversion.ts";
import { isPng } from "./web-input.ts";

/** What a file was converted to. Nothing if that failed, or would have taken too much memory. */
export type Prepared = ConvertedFrame[] | undefined;

/** For the frames of one file, with what is held of the others in its group. */
export const MAX_BYTES_IN_WORKER = 256 << 20;

/** Answers each group of `file:` URLs with what was `Prepared` of each. */
export function serveGroups(): void {
  parentPort?.on("message", async (urls: string[]) => {
    const results: Prepared[] = [];
    const buffers: ArrayBuffer[] = [];
    let room = MAX_BYTES_IN_WORKER;
    for (const url of urls) {
      const files = await prepare(new URL(url), workerData, room).catch(() => undefined);
      results.push(files);
      for (const { bytes } of files ?? []) {
        buffers.push(bytes.buffer);
        room -= bytes.length;
      }
    }
    parentPort?.postMessage(results, buffers);
  });
}

async function prepare(url: URL, settings: Settings, room: number): Promise<Prepared> {
  const isFromPng = isPng(await startOf(url, WEB_SIGNATURE_LENGTH));
  if (isFromPng && settings.output.format === "png") return undefined;
  const files: ConvertedFrame[] = [];
  // A page is made before anything is lent. Passing this limit always fails the conversion.
  const limits = { ...settings.options.limits, maxPixels: MAX_BYTES_IN_WORKER / 4 };
  const bounded = { ...settings, options: { ...settings.options, limits } };
  for await (const file of converted(url, bounded, takesApart(settings, isFromPng), room)) {
    files.push(file);
  }
  return files;
}
