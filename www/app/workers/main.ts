// The page runs one of these for each service, so that any can be ended without the others.

import { OpenFile } from "../../engine/open-file.ts";
import { widenBlobStore } from "../../shared/blob.ts";
import { toProblem } from "../../shared/problem.ts";
import { Converter } from "./converter.ts";
import { galleryService } from "./gallery-service.ts";
import type { Reply, Request } from "./messages.ts";
import { zipExport } from "./zip-export.ts";

const services = {
  file: new OpenFile(),
  gallery: galleryService,
  zip: zipExport,
  converter: new Converter(),
};
export type Services = typeof services;

// For the page too: a worker has started before any download, archive or wrapper is stored.
widenBlobStore();

function reply(message: Reply): void {
  const transfer =
    "result" in message && message.result instanceof ImageBitmap ? [message.result] : [];
  postMessage(message, { transfer });
}

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  const { id, method, args, hasListener } = data;
  const service = services[data.service as keyof Services];
  const listener = hasListener ? [(report: unknown) => reply({ id, report })] : [];
  try {
    reply({
      id,
      result: await Reflect.apply(Reflect.get(service, method), service, [...args, ...listener]),
    });
  } catch (error) {
    reply({ id, problem: toProblem(error) });
  }
});
