import { open as openDescriptor, type PathLike, statSync } from "node:fs";
import { open } from "node:fs/promises";
import type { Socket } from "node:net";
import { promisify } from "node:util";

const CHUNK_LENGTH = 256 << 10;

/** Like a Node stream, it can be ended while it waits. */
export type Chunks = AsyncIterable<Uint8Array> & { destroy(): void };

/**
 * Reads a pipe or a device. A read by `fs` cannot be cancelled, and keeps the process alive until the
 * pipe answers. A socket's can, but only Linux tells it when a named pipe ends.
 */
export function chunksOf(path: PathLike): Chunks {
  let socket: Socket | undefined;
  async function* read(): AsyncGenerator<Uint8Array, void> {
    if (process.platform !== "linux" || !statSync(path).isFIFO()) return yield* readOnDemand(path);
    const [net, fd] = await Promise.all([import("node:net"), promisify(openDescriptor)(path, "r")]);
    socket = new net.Socket({ fd, readable: true, writable: false });
    yield* socket;
  }
  return { [Symbol.asyncIterator]: read, destroy: () => socket?.destroy() };
}

/** Unlike a `ReadStream`, it does not read ahead. Its chunks share one buffer. */
async function* readOnDemand(path: PathLike): AsyncGenerator<Uint8Array, void> {
  const [file, buffer] = [await open(path), new Uint8Array(CHUNK_LENGTH)];
  try {
    for (;;) {
      const { bytesRead } = await file.read(buffer, 0, buffer.length, null);
      if (bytesRead === 0) return;
      yield buffer.subarray(0, bytesRead);
    }
  } finally {
    await file.close();
  }
}
