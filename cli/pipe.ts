import type { Source } from "../www/lib/index.ts";
import { asSource, type GrowingReader, StreamReader, StreamState } from "../www/lib/internal.ts";

/** How many bytes one reader may get ahead of the slowest reader. This bounds the buffer's size. */
const MAX_LEAD = 4 << 20;
/** The most bytes that `Pipe.whole` buffers while it waits for the pipe to end. */
const MAX_WHOLE_LENGTH = 16 << 20;
/** A pipe that is still open after this time counts as slow. */
const SLOW_PIPE_MS = 1000;

interface ReaderPosition {
  /** The reader needs no bytes before this offset. */
  start: number;
  /**
   * The stream's size when this reader last asked for more bytes. The reader has read as much as it
   * can of the bytes before this offset.
   */
  end: number;
}

/** Standard input or a named pipe. It is read only once, but several library calls can share it. */
export class Pipe {
  readonly #stream: StreamReader;
  readonly #positions = new Set<ReaderPosition>();
  /** The callbacks that wake the waiting readers. */
  #waitingReaders: (() => void)[] = [];
  #slowness: Promise<void> | undefined;
  #isSlow = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#stream = new StreamReader(chunks);
  }

  /**
   * Resolves if the pipe is slow, which means that it is still being read a second after this
   * method is first called.
   *
   * Until then, the command holds its results back, and a pause in the pipe never finishes a frame
   * early. A short-lived pipe therefore behaves exactly like a file.
   */
  provesSlow(): Promise<void> {
    this.#slowness ??= new Promise((resolve) => {
      this.#timer = setTimeout(() => {
        this.#isSlow = true;
        this.#wake();
        resolve();
      }, SLOW_PIPE_MS);
    });
    return this.#slowness;
  }

  /** Returns the pipe's first `length` bytes. Call it before any reader has started. */
  async start(length: number): Promise<Uint8Array<ArrayBuffer>> {
    const stream = this.#stream;
    while (stream.state === StreamState.arriving && stream.size < length) await stream.change();
    const bytes = new Uint8Array(Math.min(length, stream.size));
    for (let at = 0; at < bytes.length; ) at += stream.read(bytes.subarray(at), at);
    return bytes;
  }

  /**
   * Returns all the pipe's bytes, or undefined if the pipe is too long or counts as slow before it
   * ends. Call it before any reader has started.
   */
  async whole(): Promise<Uint8Array<ArrayBuffer> | undefined> {
    await this.start(1);
    await Promise.race([this.provesSlow(), this.#bufferWhileShort()]);
    return this.#stream.state === StreamState.ended ? this.start(Infinity) : undefined;
  }

  /**
   * Returns all the pipe's bytes, however long that takes. Call it before any reader has started.
   */
  async readToEnd(): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = await this.start(Infinity);
    if (this.#stream.state === StreamState.broken) throw this.#stream.failure;
    return bytes;
  }

  /** Creates the source for one library call. Create all sources before any of them is read. */
  source(): Source {
    const stream = this.#stream;
    const position = { start: 0, end: 0 };
    this.#positions.add(position);
    const isSlow = () => this.#isSlow;
    const reader: GrowingReader = {
      get ignoresPauses() {
        return !isSlow();
      },
      get size() {
        return stream.size;
      },
      get state() {
        return stream.state;
      },
      get failure() {
        return stream.failure;
      },
      read: (target, offset) => stream.read(target, offset),
      change: () => this.#change(position),
      release: (end) => {
        position.start = end;
        stream.release(this.#minOf("start"));
      },
      close: () => {
        this.#positions.delete(position);
        this.#wake();
      },
    };
    return asSource(reader);
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#stream.close();
  }

  async #bufferWhileShort(): Promise<void> {
    const stream = this.#stream;
    const isShort = () => stream.size <= MAX_WHOLE_LENGTH && !this.#isSlow;
    while (stream.state === StreamState.arriving && isShort()) await stream.change();
  }

  #change(position: ReaderPosition): Promise<void> {
    if (position.end < this.#stream.size) {
      position.end = this.#stream.size;
      this.#wake();
    }
    return new Promise((wake, fail) => {
      this.#waitingReaders.push(wake);
      if (position.end - this.#minOf("end") <= MAX_LEAD) this.#stream.change().then(wake, fail);
    });
  }

  #minOf(side: keyof ReaderPosition): number {
    return Math.min(...Array.from(this.#positions, (position) => position[side]));
  }

  #wake(): void {
    for (const wake of this.#waitingReaders.splice(0)) wake();
  }
}
