// Reads pipes in Node. All chunks of a pipe share one buffer, since a fast pipe would otherwise
// create a lot of garbage.

import { fstatSync, open as openDescriptor, type PathLike, statSync } from "node:fs";
import { open } from "node:fs/promises";
import type { SocketConstructorOpts } from "node:net";
import { promisify } from "node:util";

const CHUNK_LENGTH = 256 << 10;

/** The chunks of a pipe. As with a Node stream, `destroy` can end it during a read. */
export type Chunks = AsyncIterable<Uint8Array> & { destroy(): void };

/**
 * Reads a named pipe or a device. A read by `fs` cannot be cancelled, and keeps the process alive
 * until the pipe delivers something. A socket's read can be cancelled, so a named pipe is read
 * through a socket. That is done only on Linux, since elsewhere a socket does not detect the pipe's
 * end.
 */
export function chunksOf(path: PathLike): Chunks {
  if (process.platform === "linux" && statSync(path).isFIFO()) {
    return throughSocket(() => promisify(openDescriptor)(path, "r"));
  }
  return { [Symbol.asyncIterator]: () => readOnDemand(path), destroy() {} };
}

export function standardInput(): Chunks {
  const stats = fstatSync(0);
  return stats.isFIFO() || stats.isSocket() ? throughSocket(async () => 0) : process.stdin;
}

function throughSocket(descriptor: () => Promise<number>): Chunks {
  const stop = new AbortController();
  async function* read(): AsyncGenerator<Uint8Array, void> {
    const [{ Socket }, fd] = await Promise.all([import("node:net"), descriptor()]);
    const buffer = new Uint8Array(CHUNK_LENGTH);
    let resolveRead = (_length: number) => {};
    let rejectRead = (_error: Error) => {};
    const callback = (length: number) => {
      resolveRead(length);
      // Returning false pauses the socket.
      return false;
    };
    const options = { fd, writable: false, signal: stop.signal, onread: { buffer, callback } };
    const socket = new Socket(options as SocketConstructorOpts);
    socket.on("end", () => resolveRead(0)).on("error", (error) => rejectRead(error));
    try {
      for (;;) {
        const length = await new Promise<number>((resolve, reject) => {
          resolveRead = resolve;
          rejectRead = reject;
          if (socket.errored) reject(socket.errored);
          else if (socket.readableEnded) resolve(0);
          else socket.resume();
        });
        if (length === 0) return;
        yield buffer.subarray(0, length);
      }
    } finally {
      socket.destroy();
    }
  }
  return { [Symbol.asyncIterator]: read, destroy: () => stop.abort() };
}

/** Reads each chunk only when it is requested. A `ReadStream` would read ahead. */
async function* readOnDemand(path: PathLike): AsyncGenerator<Uint8Array, void> {
  const file = await open(path);
  const buffer = new Uint8Array(CHUNK_LENGTH);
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
