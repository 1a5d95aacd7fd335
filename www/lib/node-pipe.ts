import type { PathLike } from "node:fs";
import { open } from "node:fs/promises";

const CHUNK_LENGTH = 256 << 10;

/**
 * Reads a file in order, into one buffer. Unlike a `ReadStream` it does not read ahead, which on a
 * pipe that stays open would keep the process from ending.
 */
export async function* chunksOf(path: PathLike): AsyncGenerator<Uint8Array, void> {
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
