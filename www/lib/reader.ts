// The interfaces through which the wasm reads a file.

import { transferred } from "./error.ts";
import { classOf } from "./host.ts";
import type { Source } from "./types.ts";

/** Random access to a file's bytes. */
export interface Reader {
  readonly size: number;
  /** Copies some bytes from `offset` on into `target`, and returns how many. */
  read(target: Uint8Array, offset: number): number;
  /** Closing a reader that is closed already does nothing. */
  close?(): void;
}

/** Whether a stream is still arriving, has ended normally, or has failed. */
export const StreamState = { arriving: 0, ended: 1, broken: 2 } as const;
export type StreamState = (typeof StreamState)[keyof typeof StreamState];

/** A reader of a stream. Its `size` is the number of bytes that have arrived so far. */
export interface GrowingReader extends Reader {
  readonly state: StreamState;
  /** The stream's error, if the state is `broken`. */
  readonly failure?: unknown;
  /** The size that the source has announced, if any. It is used only to report progress. */
  readonly expectedSize?: number;
  /**
   * If true, a frame is never returned early just because the stream has paused after its pixels.
   */
  readonly ignoresPauses?: boolean;
  /** Resolves when the stream may have grown or ended. */
  change(): Promise<void>;
  /** Allows the bytes before `end` to be freed, since they will not be read again. */
  release?(end: number): void;
}

/**
 * Casts a reader to a `Source`. Every library function accepts a reader, but the public `Source`
 * type does not list it.
 */
export function asSource(reader: Reader): Source {
  return reader as unknown as Source;
}

export function isReader(value: unknown): value is Reader {
  const { read, size } = Object(value);
  return typeof read === "function" && typeof size === "number";
}

export function isGrowing(value: unknown): value is GrowingReader {
  return "change" in Object(value) && "state" in Object(value);
}

/** Returns a `Uint8Array` view of `value`, if it is a buffer or a view of one, from any realm. */
export function asBytes(value: unknown): Uint8Array | undefined {
  try {
    if (ArrayBuffer.isView(value)) {
      return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    }
    const isBuffer = classOf(value).endsWith("ArrayBuffer");
    return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
  } catch {
    // Creating the view fails only if the buffer is detached, which means that it was transferred.
    throw transferred();
  }
}

export function bytesReader(bytes: Uint8Array): Reader {
  const size = bytes.length;
  return {
    size,
    read(target, offset) {
      if (bytes.length < size) throw transferred();
      const slice = bytes.subarray(offset, offset + target.length);
      target.set(slice);
      return slice.length;
    },
  };
}
