import { outOfMemory, transferred } from "./error.ts";
import { classOf, fetchAddress, isUrl, readBlob } from "./host.ts";
import type { Source } from "./types.ts";

/** Random access to a file's bytes, for the wasm to call. */
export interface Reader {
  readonly size: number;
  /** Copies bytes from `offset` on into `target`, and returns how many. */
  read(target: Uint8Array, offset: number): number;
  close?(): void;
}

/** What the wasm reads from. It reads a `Blob` itself, with `FileReaderSync`. */
export type OpenSource = Reader | Blob;

const LARGEST_BUFFER = 2 ** 31 - 2 ** 21;

let openFile = (url: URL): Reader => {
  throw new TypeError(`${url.href} cannot be read here: file: URLs work only in Node`);
};

/** Lets the Node entry point add `file:` URLs without any Node code reaching a browser build. */
export function setFileOpener(opener: (url: URL) => Reader): void {
  openFile = opener;
}

/** A source is read in slices where a synchronous read exists, and otherwise loaded whole. */
export async function openSource(source: Source, signal?: AbortSignal): Promise<OpenSource> {
  const bytes = asBytes(source);
  if (bytes) return bytesReader(bytes);
  if (isUrl(source)) {
    if (source.protocol === "file:") return openFile(source);
    return openSource(await fetchAddress(source.href, signal), signal);
  }
  if ("FileReaderSync" in globalThis && source instanceof Blob) return source;

  const buffer = await unlessAborted(bufferOf(source), signal).catch((error: unknown) => {
    // Browsers report a blob that no buffer can hold as one that cannot be read.
    const isTooLarge = error instanceof RangeError || (source as Blob).size >= LARGEST_BUFFER;
    throw isTooLarge && !signal?.aborted ? outOfMemory("the whole file") : error;
  });
  return bytesReader(new Uint8Array(buffer));
}

/** By shape, not by class: a file may come from another window, or a response from a library. */
function bufferOf(source: Source): Promise<ArrayBuffer> {
  const body = Object(source) as Partial<Response>;
  if (body.ok === false) {
    throw new Error(`${body.url || "the request"} was answered with HTTP ${body.status}`);
  }
  if (body.arrayBuffer) return body.arrayBuffer();
  if (["Blob", "File"].includes(classOf(source))) return readBlob(source as Blob);
  throw new TypeError("the source must be a Uint8Array, ArrayBuffer, Blob, Response or URL");
}

export async function readWhole(source: Source): Promise<Uint8Array<ArrayBuffer>> {
  const opened = await openSource(source);
  if (!("read" in opened)) return new Uint8Array(await opened.arrayBuffer());
  try {
    const bytes = new Uint8Array(opened.size);
    return bytes.subarray(0, opened.read(bytes, 0));
  } finally {
    closeSource(opened);
  }
}

export function closeSource(source: OpenSource): void {
  if ("close" in source) source.close?.();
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

function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason);
    if (signal?.aborted) abort();
    signal?.addEventListener("abort", abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener("abort", abort));
  });
}
