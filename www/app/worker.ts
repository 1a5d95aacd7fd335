// Decodes off the main thread. The file itself is handed over, and read here in slices.

import { reduce, reductionFor } from "../element/reduce.ts";
import { decode, inspect, sniff } from "../lib/index.ts";
import type { Reply, Request } from "./messages.ts";

const SNIFFED_BYTES = 4096;
const PROGRESS_STEP = 0.02;

addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  // The picture comes first, since inspecting a long sequence reads through all of it. A file that
  // cannot be decoded may still have a header to show.
  let hasFailed = false;
  for (const send of request.inspect ? [sendFrame, sendFileInfo] : [sendFrame]) {
    await send(request).catch((error: unknown) => {
      const message = error instanceof Error ? error.message : String(error);
      if (!hasFailed) reply({ kind: "failure", message });
      hasFailed = true;
    });
  }
  reply({ kind: "done" });
});

async function sendFrame({ file, frame }: Request): Promise<void> {
  const format = await sniff(await readStart(file));
  let reported = 0;
  const onProgress = (done: number, total: number) => {
    if (done / total < reported + PROGRESS_STEP) return;
    reported = done / total;
    reply({ kind: "progress", fraction: reported });
  };
  const { info, warnings, ...picture } = await decode(file, { frame, partial: true, onProgress });
  const reduction = reductionFor(picture);
  const pixels = reduce(picture, reduction);
  reply({ kind: "frame", frame: { pixels, reduction, format, info, warnings } }, [
    pixels.data.buffer,
  ]);
}

async function sendFileInfo({ file }: Request): Promise<void> {
  reply({ kind: "file", info: await inspect(file, { partial: true }) });
}

async function readStart(file: File): Promise<ArrayBuffer> {
  try {
    return await file.slice(0, SNIFFED_BYTES).arrayBuffer();
  } catch {
    throw new Error("this cannot be read: it may be a folder, or have been moved or changed");
  }
}

function reply(message: Reply, transfer: Transferable[] = []): void {
  postMessage(message, { transfer });
}
