// A worker thread that converts files ahead of the main thread. It never prints or writes files.

import { parentPort, workerData } from "node:worker_threads";
import type { ConvertedFrame } from "../../www/lib/index.ts";
import { setWasmSource } from "../../www/lib/node.ts";
import { WEB_SIGNATURE_LENGTH } from "../../www/shared/web-image.ts";
import { startOf } from "../inputs.ts";
import { converted, convertsFrameByFrame } from "./conversion.ts";
import { isPng } from "./is-png.ts";
import { MAX_BYTES_IN_WORKER, type Prepared, type WorkerData } from "./worker-messages.ts";

const { settings, wasm }: WorkerData = workerData;
setWasmSource(wasm);

// Each message is a group of `file:` URLs. The reply has one `Prepared` for each URL.
parentPort?.on("message", async (urls: string[]) => {
  const results: Prepared[] = [];
  const buffers: ArrayBuffer[] = [];
  let room = MAX_BYTES_IN_WORKER;
  for (const url of urls) {
    const files = await prepare(new URL(url), room).catch(() => undefined);
    results.push(files);
    for (const { bytes } of files ?? []) {
      buffers.push(bytes.buffer);
      room -= bytes.length;
    }
  }
  parentPort?.postMessage(results, buffers);
});

async function prepare(url: URL, room: number): Promise<Prepared> {
  const isFromPng = isPng(await startOf(url, WEB_SIGNATURE_LENGTH));
  if (isFromPng && settings.output.format === "png") return undefined;
  const files: ConvertedFrame[] = [];
  // `room` is the memory that this worker may use. With `--coalesce`, the canvas is allocated
  // before `room` is checked, so `maxPixels` bounds the canvas. A file that exceeds this lower
  // limit only fails here, and the main thread then converts it under the user's limits.
  const limits = { ...settings.options.limits, maxPixels: MAX_BYTES_IN_WORKER / 4 };
  const bounded = { ...settings, options: { ...settings.options, limits } };
  for await (const file of converted(
    url,
    bounded,
    convertsFrameByFrame(settings, isFromPng),
    room,
  )) {
    files.push(file);
  }
  return files;
}
