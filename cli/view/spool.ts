import { randomUUID } from "node:crypto";
import { EventEmitter, once } from "node:events";
import { type FileHandle, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Chunks } from "../../www/platform/node-pipe.ts";

const CHUNK_LENGTH = 1 << 20;

/**
 * Stores a pipe's bytes in an unlinked temporary file, so that every viewer page can read them from
 * the start.
 */
export class Spool {
  readonly #file: FileHandle;
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #source: Chunks;
  #length = 0;
  /** Set once the pipe has ended or failed. */
  #ending: { failure?: unknown } | undefined;

  static async of(source: Chunks): Promise<Spool> {
    const path = join(tmpdir(), `pixelrelic-${randomUUID()}`);
    const spool = new Spool(await open(path, "ax+", 0o600), source);
    await rm(path);
    void spool.#fill();
    return spool;
  }

  private constructor(file: FileHandle, source: Chunks) {
    this.#file = file;
    this.#source = source;
  }

  /** Stops reading the pipe. */
  close(): void {
    this.#source.destroy();
  }

  /** Yields the pipe's bytes from the start, waiting for more until the pipe ends. */
  async *chunks(signal: AbortSignal): AsyncGenerator<Uint8Array, void> {
    for (let offset = 0; offset < this.#length || !this.#ending; ) {
      if (offset === this.#length) {
        await once(this.#events, "change", { signal });
        continue;
      }
      const buffer = Buffer.allocUnsafe(Math.min(CHUNK_LENGTH, this.#length - offset));
      const { bytesRead } = await this.#file.read(buffer, 0, buffer.length, offset);
      offset += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
    if (this.#ending.failure) throw this.#ending.failure;
  }

  async #fill(): Promise<void> {
    try {
      for await (const chunk of this.#source) {
        await this.#file.appendFile(chunk);
        this.#length += chunk.length;
        this.#events.emit("change");
      }
      this.#ending = {};
    } catch (failure) {
      this.#ending = { failure };
    }
    this.#events.emit("change");
  }
}
