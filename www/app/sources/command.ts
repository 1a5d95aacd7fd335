// The source for the files that `pixelrelic view` sends: first the initial files, and then any that
// appear or change.

import { signal } from "@preact/signals";
import { Arrival } from "../../shared/arrival.ts";
import type { Greeting, HandoverPart } from "../../shared/handover.ts";
import { sleep } from "../../shared/sleep.ts";
import { counted } from "../../shared/wording.ts";
import { failedFile, type IncomingFile } from "../files/entry.ts";
import type { FileSource, SourceContext } from "../files/source.ts";
import { ByteReader } from "../kit/byte-reader.ts";
import { until } from "../kit/until.ts";
import { showableFile, wholeFile } from "./arriving.ts";
import { request } from "./download.ts";

/** How long to wait for the rest of the initial files before opening those that have arrived. */
const BATCH_MS = 500;
const ENDED = { message: "the command has ended, so nothing more will arrive" };

export function commandSource(address: string): FileSource {
  return async function* (context) {
    const { task } = context;
    const options = { credentials: "same-origin", signal: task.signal } as const;
    const response = await request(new URL(address, location.href), options);
    const reader = new ByteReader(chunksOf(response));
    const { count, isWatching }: Greeting = JSON.parse((await reader.line()) ?? "");
    const inbox = new Inbox(reader, count, context);
    if (count <= 1) task.label.value = "Waiting for a file";

    while (inbox.hasFiles || !inbox.isOver) {
      await until(() => inbox.hasFiles || inbox.isOver);
      await Promise.race([until(() => inbox.missing === 0 || inbox.isOver), sleep(BATCH_MS)]);
      const hasAllNamed = inbox.missing === 0;
      if (inbox.hasFiles) yield inbox.take();
      const isEmpty = context.openPaths().size === 0;
      task.label.value = hasAllNamed ? "Waiting for a file" : "Receiving more files";
      // While watching, the progress bar stays until there is a file to display.
      if (hasAllNamed && !(isWatching && isEmpty)) task.end();
    }
    if (inbox.missing > 0) {
      const cause = task.signal.aborted ? new Error("receiving was cancelled") : ENDED;
      yield [failedFile(`${counted(inbox.missing, "more file")} of the command`, cause)];
    } else if (inbox.hasBrokenOff) throw ENDED;
  };
}

/**
 * Reads the HTTP response from `pixelrelic view`, and holds the latest version of each file until
 * `take` is called.
 */
class Inbox {
  /** Whether reading the response failed before its end. */
  hasBrokenOff = false;
  /** The number of initial files. Their ids run from 0 to `#count - 1`. */
  readonly #count: number;
  readonly #context: SourceContext;
  /** The files that are ready to be taken, by id. */
  readonly #ready = new Map<number, IncomingFile>();
  readonly #readyCount = signal(0);
  readonly #isOver = signal(false);
  /** The ids of the initial files that have not arrived yet. */
  readonly #missing: Set<number>;

  constructor(reader: ByteReader, count: number, context: SourceContext) {
    this.#count = count;
    this.#context = context;
    this.#missing = new Set(Array(count).keys());
    void this.#read(reader);
  }

  get hasFiles(): boolean {
    return this.#readyCount.value > 0;
  }

  get isOver(): boolean {
    return this.#isOver.value;
  }

  /** The number of initial files that have not arrived yet. */
  get missing(): number {
    // Read the signal, so that a calling effect runs again when a file arrives.
    void this.#readyCount.value;
    return this.#missing.size;
  }

  take(): IncomingFile[] {
    const files = [...this.#ready.values()];
    this.#ready.clear();
    this.#readyCount.value = 0;
    return files;
  }

  async #read(reader: ByteReader): Promise<void> {
    const underWay = new Map<number, IncomingVersion>();
    try {
      for (let line = await reader.line(); line; line = await reader.line()) {
        const part: HandoverPart = JSON.parse(line);
        const version = underWay.get(part.id) ?? this.#begin(part);
        underWay.set(part.id, version);
        await reader.take(part.length, (piece) => version.arrival.push(piece));
        if (!part.end) continue;
        underWay.delete(part.id);
        version.arrival.end(part.failure ? { message: part.failure } : undefined);
        await this.#finish(part, version);
      }
    } catch {
      this.hasBrokenOff = true;
    }
    for (const { arrival } of underWay.values()) arrival.end(ENDED);
    await Promise.all(Array.from(underWay.values(), ({ delivery }) => delivery));
    this.#isOver.value = true;
  }

  #begin({ id, path, isPipe }: HandoverPart): IncomingVersion {
    const arrival = new Arrival(isPipe);
    if (!this.#missing.has(id)) return { arrival };
    const fileOf = isPipe || this.#count === 1 ? showableFile : wholeFile;
    const delivery = fileOf(path, arrival, this.#context).then((file) => this.#deliver(id, file));
    return { arrival, delivery };
  }

  async #finish(
    { id, path, end }: HandoverPart,
    { arrival, delivery }: IncomingVersion,
  ): Promise<void> {
    if (delivery) return delivery;
    // Drop a file that changed while the command read it ("torn"). The command sends it again.
    if (end !== "torn") this.#deliver(id, await wholeFile(path, arrival));
  }

  #deliver(id: number, file: IncomingFile): void {
    this.#ready.set(id, file);
    this.#missing.delete(id);
    this.#readyCount.value++;
    if (id < this.#count) this.#context.task.fraction.value = 1 - this.#missing.size / this.#count;
  }
}

/** One version of a file that is being received. */
interface IncomingVersion {
  arrival: Arrival;
  /**
   * Resolves when the file is ready for `take`, which may be before all its bytes have arrived. Set
   * only for the first version of an initial file.
   */
  delivery?: Promise<void>;
}

/** Yields the chunks of a response's body, since Safari cannot iterate over a stream. */
async function* chunksOf({ body }: Response): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const reader = body?.getReader();
  for (let next = await reader?.read(); next?.value; next = await reader?.read()) yield next.value;
}
