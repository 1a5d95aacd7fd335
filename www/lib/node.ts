// The entry point for Node. It has the same API, and also accepts paths and `file:` URLs as
// sources.

import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { chunksOf } from "../platform/node-pipe.ts";
import type { Reader } from "./reader.ts";
import { setFileOpener } from "./source.ts";
import { StreamReader } from "./stream.ts";
import { setInflater } from "./wasm/unpack.ts";

export * from "./index.ts";

setInflater(async (base64) => {
  const inflated = inflateSync(Buffer.from(base64, "base64"), { chunkSize: 1 << 20 });
  return inflated as Uint8Array<ArrayBuffer>;
});

setFileOpener((path): Reader => {
  // Read a pipe as a stream, since it has no size and cannot seek.
  if (!statSync(path).isFile()) return new StreamReader(chunksOf(path));
  const descriptor = openSync(path, "r");
  let isOpen = true;
  return {
    size: fstatSync(descriptor).size,
    read: (target, offset) => readSync(descriptor, target, 0, target.length, offset),
    close() {
      if (isOpen) closeSync(descriptor);
      isOpen = false;
    },
  };
});
