// What the wasm reads a file through.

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

export const StreamState = { arriving: 0, ended: 1, broken: 2 } as const;
export type StreamState = (typeof StreamState)[keyof typeof StreamState];

/** A file whose `size` is that of what has arrived so far. */
export interface GrowingReader extends Reader {
  readonly state: StreamState;
  /** What it has broken off with. */
  readonly failure?: unknown;
  /** What its source has announced, if anything. Only progress goes by it. */
  readonly expectedSize?: number;
  /** Whether a pause is never taken for the end of a frame. */
  readonly ignoresPauses?: boolean;
  /** Resolves when it may have grown or ended. */
  change(): Promise<void>;
  /** Says that the bytes before `end` will not be read again. */
  release?(end: number): void;
}

/** Every function takes one, though the public type does not say so. */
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

/** The same memory as a `Uint8Array`, if `value` is bytes of any kind from any realm. */
export function asBytes(value: unknown): Uint8Array | undefined {
  try {
    if (ArrayBuffer.isView(value)) {
      return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
    }
    const isBuffer = classOf(value).endsWith("ArrayBuffer");
    return isBuffer ? new Uint8Array(value as ArrayBuffer) : undefined;
  } catch {
    // Only a detached buffer cannot be viewed.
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
