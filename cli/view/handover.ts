// Sends one page its files, and then their newer versions.

import { once } from "node:events";
import { constants } from "node:fs";
import { open } from "node:fs/promises";
import type { Writable } from "node:stream";
import type { Opening, Part } from "../../www/shared/handover.ts";
import type { Input } from "../inputs.ts";
import { explain } from "../problem.ts";
import { sniffFile } from "../select.ts";
import type { Spool } from "./spool.ts";
import { type WatchedFile, Watcher } from "./watcher.ts";

export interface Offers {
  /** Each is read anew for every page, so that reloading shows a change. */
  files: WatchedFile[];
  pipes: { input: Input; spool: Spool }[];
  /** The operands, if they are to be watched. */
  watched?: string[];
}

type Chunks = AsyncIterable<Uint8Array>;

export class Handover {
  readonly #offers: Offers;
  readonly #page: Writable;
  readonly #watcher: Watcher;
  readonly #stop = new AbortController();
  /** By name. */
  readonly #ids = new Map<string, number>();

  constructor(offers: Offers, page: Writable) {
    [this.#offers, this.#page, this.#watcher] = [offers, page, new Watcher(offers.watched ?? [])];
    page.on("close", () => this.#stop.abort());
  }

  /** Rejects if the page is closed meanwhile. */
  async run(): Promise<void> {
    const { files, pipes, watched } = this.#offers;
    for (const { name } of files) this.#ids.set(name, this.#ids.size);
    await this.#write({ count: files.length + pipes.length, isWatching: Boolean(watched) });
    const piped = pipes.map(({ input, spool }, index) => {
      const about = { id: files.length + index, path: input.place.join("/"), isPipe: true };
      return this.#send(about, spool.chunks(this.#stop.signal), () => false);
    });
    await Promise.all([this.#sendFiles(), ...piped]);
    this.#page.end();
  }

  async #sendFiles(): Promise<void> {
    const { files, pipes, watched } = this.#offers;
    for (const file of files) await this.#sendFile(file);
    if (!watched) return;
    for await (const file of this.#watcher.changes(this.#stop.signal)) {
      if (!this.#ids.has(file.name)) {
        this.#watcher.mark(file);
        const format = await sniffFile(file.path).catch(() => undefined);
        if (file.isFound && (!format || format === "png")) continue;
        this.#ids.set(file.name, this.#ids.size + pipes.length);
      }
      await this.#sendFile(file);
    }
  }

  #sendFile(file: WatchedFile): Promise<void> {
    const about = { id: this.#ids.get(file.name) ?? 0, path: file.place.join("/") };
    return this.#send(about, chunksOf(file), this.#watcher.mark(file));
  }

  async #send(
    about: Omit<Part, "length">,
    chunks: Chunks,
    hasChanged: () => boolean,
  ): Promise<void> {
    let failure: string | undefined;
    try {
      for await (const bytes of chunks)
        await this.#write({ ...about, length: bytes.length }, bytes);
    } catch (error) {
      failure = explain(error);
    }
    await this.#write({ ...about, length: 0, end: hasChanged() ? "torn" : "whole", failure });
  }

  async #write(line: Opening | Part, bytes: Uint8Array = new Uint8Array()): Promise<void> {
    const { signal } = this.#stop;
    signal.throwIfAborted();
    this.#page.write(`${JSON.stringify(line)}\n`);
    this.#page.write(bytes);
    if (this.#page.writableNeedDrain) await once(this.#page, "drain", { signal });
  }
}

/** A file of a folder that has become a link could lead anywhere. */
async function* chunksOf({ path, isFound }: WatchedFile): Chunks {
  const file = await open(path, constants.O_RDONLY | (isFound ? constants.O_NOFOLLOW : 0));
  yield* file.createReadStream({ highWaterMark: 256 << 10 });
}
