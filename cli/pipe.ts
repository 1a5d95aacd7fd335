import type { Source } from "../www/lib/index.ts";
import { asSource, type GrowingReader, StreamReader, StreamState } from "../www/lib/internal.ts";

/** How far one reader may get ahead of another. */
const MAX_LEAD = 4 << 20;
const MAX_WHOLE_LENGTH = 16 << 20;
const SLOW_PIPE_MS = 1000;

interface ReaderPosition {
  /** It needs nothing before `start`, and has read as far as it can of the bytes before `end`. */
  start: number;
  end: number;
}

/** Standard input or a named pipe. It is read once, by several calls side by side. */
export class Pipe {
  readonly #stream: StreamReader;
  readonly #positions = new Set<ReaderPosition>();
  /** The readers that are waiting. */
  #waitingReaders: (() => void)[] = [];
  #slowness: Promise<void> | undefined;
  #isSlow = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(chunks: AsyncIterable<Uint8Array>) {
    this.#stream = new StreamReader(chunks);
  }

  /**
   * Resolves if the pipe is still being read a second after the first call. Until then results are
   * held back and its pauses mean nothing, so that a pipe which ends soon gives just what a file does.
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

  /** Its first bytes, before any call has begun. */
  async start(length: number): Promise<Uint8Array<ArrayBuffer>> {
    const stream = this.#stream;
    while (stream.state === StreamState.arriving && stream.size < length) await stream.change();
    const bytes = new Uint8Array(Math.min(length, stream.size));
    for (let at = 0; at < bytes.length; ) at += stream.read(bytes.subarray(at), at);
    return bytes;
  }

  /** All the pipe's bytes, before any call has begun, if the pipe is short and ends before it proves slow. */
  async whole(): Promise<Uint8Array<ArrayBuffer> | undefined> {
    await this.start(1);
    await Promise.race([this.provesSlow(), this.#bufferWhileShort()]);
    return this.#stream.state === StreamState.ended ? this.start(Infinity) : undefined;
  }

  /** All the pipe's bytes, before any call has begun, however long that takes. */
  async readToEnd(): Promise<Uint8Array<ArrayBuffer>> {
    const bytes = await this.start(Infinity);
    if (this.#stream.state === StreamState.broken) throw this.#stream.failure;
    return bytes;
  }

  /** For one call. All must be made before the first reads. */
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
