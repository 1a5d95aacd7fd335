// Sends the input files to one viewer page in the browser, and then sends each again when it
// changes.

import { once } from "node:events";
import { constants } from "node:fs";
import { open } from "node:fs/promises";
import type { Writable } from "node:stream";
import type { Greeting, HandoverPart } from "../../www/shared/handover.ts";
import { isOwnFormat, sniffFile } from "../detect.ts";
import type { Input } from "../inputs.ts";
import { explain } from "../problem.ts";
import type { Spool } from "./spool.ts";
import { FileWatcher, type WatchedFile } from "./watcher.ts";

/** The inputs that the command serves to each viewer page. */
export interface Offers {
  /** The regular files. Each is read again for every page, so that reloading shows a change. */
  files: WatchedFile[];
  pipes: { input: Input; spool: Spool }[];
  /** The files and folders on the command line, if `--watch` is on. */
  watched?: string[];
}

type FileChunks = AsyncIterable<Uint8Array>;

export class Handover {
  readonly #offers: Offers;
  readonly #page: Writable;
  readonly #watcher: FileWatcher;
  readonly #stop = new AbortController();
  /** The files that are sent to this page. Their ids are numbered after the pipes' ids. */
  readonly #files: WatchedFile[];

  constructor(offers: Offers, page: Writable) {
    this.#offers = offers;
    this.#page = page;
    this.#watcher = new FileWatcher(offers.watched ?? []);
    this.#files = [...offers.files];
    page.on("close", () => this.#stop.abort());
  }

  /** Sends everything, and with `--watch` keeps sending changes. Rejects if the page is closed. */
  async run(): Promise<void> {
    const { files, pipes, watched } = this.#offers;
    await this.#write({ count: files.length + pipes.length, isWatching: Boolean(watched) });
    const piped = pipes.map(({ input, spool }, id) => {
      const about = { id, path: input.pathParts.join("/"), isPipe: true };
      return this.#send(about, spool.chunks(this.#stop.signal), () => false);
    });
    await Promise.all([this.#sendFiles(), ...piped]);
    this.#page.end();
  }

  async #sendFiles(): Promise<void> {
    for (const [index, file] of this.#files.entries()) await this.#sendFile(file, index);
    if (!this.#offers.watched) return;
    for await (const changed of this.#watcher.changes(this.#stop.signal)) {
      if (!this.#files.some(({ name }) => name === changed.name)) await this.#addIfKnown(changed);
      // Send every match, since a file may be listed twice: by its own name, and through its
      // folder.
      for (const [index, file] of this.#files.entries()) {
        if (file.name === changed.name) await this.#sendFile(file, index);
      }
    }
  }

  async #addIfKnown(file: WatchedFile): Promise<void> {
    this.#watcher.mark(file);
    const format = await sniffFile(file.path).catch(() => undefined);
    if (!file.isFromFolder || isOwnFormat(format)) this.#files.push(file);
  }

  #sendFile(file: WatchedFile, index: number): Promise<void> {
    const about = { id: this.#offers.pipes.length + index, path: file.pathParts.join("/") };
    return this.#send(about, chunksOf(file), this.#watcher.mark(file));
  }

  async #send(
    about: Omit<HandoverPart, "length">,
    chunks: FileChunks,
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

  async #write(line: Greeting | HandoverPart, bytes: Uint8Array = new Uint8Array()): Promise<void> {
    const { signal } = this.#stop;
    signal.throwIfAborted();
    this.#page.write(`${JSON.stringify(line)}\n`);
    this.#page.write(bytes);
    if (this.#page.writableNeedDrain) await once(this.#page, "drain", { signal });
  }
}

/**
 * Reads a file. A file that was found in a folder is refused if it has since been replaced by a
 * symbolic link, which could lead anywhere.
 */
async function* chunksOf({ path, isFromFolder }: WatchedFile): FileChunks {
  const file = await open(path, constants.O_RDONLY | (isFromFolder ? constants.O_NOFOLLOW : 0));
  yield* file.createReadStream({ highWaterMark: 256 << 10 });
}
