// Presents a stream as a file that grows.

import { Backlog } from "./backlog.ts";
import { asBytes, type GrowingReader, StreamState } from "./reader.ts";

type Stream = ReadableStream<Uint8Array> | AsyncIterable<Uint8Array>;

/** A common interface to a `ReadableStream` and an async iterable. */
interface ChunkReader {
  next(): Promise<{ done?: boolean; value?: unknown }>;
  cancel(): unknown;
}

/**
 * A chunk that is longer than this is copied to the `Backlog` in parts, so that the whole chunk is
 * never in memory twice.
 */
const MAX_APPEND_LENGTH = 1 << 20;

export function isStream(value: unknown): value is Stream {
  const { getReader, [Symbol.asyncIterator]: iterate } = Object(value);
  return Boolean(getReader ?? iterate);
}

/** Reads a stream on demand: it pulls a chunk only when a call is waiting for one. */
export class StreamReader implements GrowingReader {
  state: StreamState = StreamState.arriving;
  failure: unknown;
  readonly expectedSize: number;
  readonly #chunks: ChunkReader;
  readonly #backlog = new Backlog();
  #restOfChunk: Uint8Array = new Uint8Array();
  #pull: Promise<void> | undefined;

  constructor(stream: Stream, expectedSize = 0) {
    this.#chunks = chunksOf(stream);
    this.expectedSize = expectedSize;
  }

  get size(): number {
    return this.#backlog.size;
  }

  read(target: Uint8Array, offset: number): number {
    return this.#backlog.read(target, offset);
  }

  change(): Promise<void> {
    this.#pull ??= this.#appendMore().then(() => {
      this.#pull = undefined;
    });
    return this.#pull;
  }

  release(end: number): void {
    this.#backlog.release(end);
  }

  close(): void {
    // The cancellation is not awaited, since a stalled stream may never complete it.
    if (this.state === StreamState.arriving) (async () => this.#chunks.cancel())().catch(() => {});
  }

  async #appendMore(): Promise<void> {
    if (this.#restOfChunk.length === 0) {
      const next = await this.#next();
      if (!next) return;
      const bytes = asBytes(next.value);
      if (!bytes) throw new TypeError(`the stream must give bytes, not a ${typeof next.value}`);
      this.#restOfChunk = bytes;
    }
    this.#backlog.append(this.#restOfChunk.subarray(0, MAX_APPEND_LENGTH));
    this.#restOfChunk = this.#restOfChunk.subarray(MAX_APPEND_LENGTH);
  }

  async #next(): Promise<{ value?: unknown } | undefined> {
    try {
      const next = await this.#chunks.next();
      if (!next.done) return next;
      this.state = StreamState.ended;
    } catch (error) {
      this.state = StreamState.broken;
      this.failure = error;
    }
    return undefined;
  }
}

function chunksOf(stream: Stream): ChunkReader {
  // Use a reader for a web stream, since Safari's streams are not async iterables.
  if ("getReader" in stream) {
    const reader = stream.getReader();
    return { next: () => reader.read(), cancel: () => reader.cancel() };
  }
  const iterator = stream[Symbol.asyncIterator]();
  let isSuspended = false;
  return {
    async next() {
      isSuspended = false;
      const next = await iterator.next();
      isSuspended = true;
      return next;
    },
    cancel() {
      // A Node stream's iterator can end the stream only between chunks. If a read is in progress,
      // destroy the stream directly.
      if (!isSuspended) (stream as { destroy?(): void }).destroy?.();
      return iterator.return?.();
    },
  };
}
