// The entry point for Node: the same API, and `file:` URLs besides.

import { closeSync, fstatSync, openSync, readFileSync, readSync } from "node:fs";
import { inflateSync } from "node:zlib";
import { bytesReader, type Reader, setFileOpener } from "./source.ts";
import { setInflater } from "./wasm/unpack.ts";

export * from "./index.ts";

setInflater(async (base64) => {
  const inflated = inflateSync(Buffer.from(base64, "base64"), { chunkSize: 1 << 20 });
  return inflated as Uint8Array<ArrayBuffer>;
});

setFileOpener((url): Reader => {
  const descriptor = openSync(url, "r");
  const stats = fstatSync(descriptor);
  const close = () => closeSync(descriptor);
  if (stats.isFile()) {
    const read = (target: Uint8Array, offset: number) =>
      readSync(descriptor, target, 0, target.length, offset);
    return { size: stats.size, read, close };
  }
  // A pipe has no size and cannot seek.
  try {
    return bytesReader(readFileSync(descriptor));
  } finally {
    close();
  }
});
