// The page runs one of these for each service, so that any can be ended without the others.

import { OpenFile } from "../engine/open-file.ts";
import { widenBlobStore } from "../shared/blob.ts";
import { toProblem } from "../shared/problem.ts";
import { galleryService } from "./gallery/service.ts";
import { lazyImport } from "./kit/lazy-import.ts";
import type { Reply, Request } from "./rpc/messages.ts";

const load = <Module>(loading: Promise<Module>) => lazyImport("a part of the viewer", loading);
const MAKERS = {
  file: async () => new OpenFile(),
  gallery: async () => galleryService,
  zip: async () => new (await load(import("./saving/zip/manifest.ts"))).ZipExport(),
  converter: async () => new (await load(import("./saving/dialog/service.ts"))).Converter(),
  analyser: async () => new (await load(import("./analysis/service.ts"))).Analyser(),
};
export type Services = {
  [Name in keyof typeof MAKERS]: Awaited<ReturnType<(typeof MAKERS)[Name]>>;
};

/** A worker has only one. Calls that wait for it go on in their order. */
let making: Promise<object> | undefined;

// For the page too: a worker has started before any download, archive or wrapper is stored.
widenBlobStore();

function reply(message: Reply): void {
  const transfer =
    "result" in message && message.result instanceof ImageBitmap ? [message.result] : [];
  postMessage(message, { transfer });
}

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  const { id, method, args, hasListener } = data;
  making ??= MAKERS[data.service as keyof Services]();
  const listener = hasListener ? [(report: unknown) => reply({ id, report })] : [];
  try {
    const service = await making;
    reply({
      id,
      result: await Reflect.apply(Reflect.get(service, method), service, [...args, ...listener]),
    });
  } catch (error) {
    reply({ id, problem: toProblem(error) });
  }
});
