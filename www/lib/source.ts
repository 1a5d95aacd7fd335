// Turns any `Source` that a caller may pass into something that the wasm can read.

import { unlessAborted } from "../platform/pacer.ts";
import { outOfMemory } from "./error.ts";
import { classOf, fetchAddress, isUrl, readBlob } from "./host.ts";
import { asBytes, bytesReader, isGrowing, isReader, type Reader, StreamState } from "./reader.ts";
import { isStream, StreamReader } from "./stream.ts";
import type { PromisedSource, Source } from "./types.ts";

/** A source that is ready for the wasm. The wasm reads a `Blob` itself, with `FileReaderSync`. */
export type OpenSource = Reader | Blob;

type Located = Exclude<Source, PromisedSource>;

/** Opens a path or a `file:` URL. */
type FileOpener = (path: string | URL) => Reader;

/**
 * If a blob of this size or more fails to load, it is assumed to be too large for an `ArrayBuffer`.
 */
const MAX_BUFFER_LENGTH = 2 ** 31 - 2 ** 21;

let openFile: FileOpener | undefined;

/** Lets the Node entry point add support for files, without Node code reaching a browser build. */
export function setFileOpener(opener: FileOpener): void {
  openFile = opener;
}

/**
 * Adds a do-nothing error handler to a promise or a Node stream. Without one, a failure before the
 * source is read would end the process. The failure is reported later, when the source is read.
 */
export function deferFailure(source: Source): void {
  Promise.resolve(source).catch(() => {});
  if (isStream(source)) Object(source).on?.("error", () => {});
}

/**
 * Runs `check`, which validates a call's options, and returns its result. If `check` throws or
 * `signal` has aborted, the source will never be read. A source that is a stream is then cancelled,
 * which closes its file.
 */
export function checkCall<Result>(
  source: Source,
  signal: AbortSignal | undefined,
  check: () => Result,
): Result {
  try {
    const result = check();
    signal?.throwIfAborted();
    return result;
  } catch (error) {
    cancelUnread(source);
    throw error;
  }
}

/** Cancels a stream that will never be read. Any other source is left alone. */
export function cancelUnread(promised: Source): void {
  Promise.resolve(promised)
    .then((source) => {
      deferFailure(source);
      if (isStream(source)) new StreamReader(source).close();
    })
    .catch(() => {});
}

/** Awaits a promised source, and fetches a URL or a `Request`. Does not read the content yet. */
export async function locate(promised: Source, signal?: AbortSignal): Promise<Located> {
  const source = (await unlessAborted(Promise.resolve(promised), signal).catch((error: unknown) => {
    cancelUnread(promised);
    throw error;
  })) as Located;
  deferFailure(source);
  if (classOf(source) === "Request") return fetchAddress(source as Request, signal);
  if (isUrl(source))
    return source.protocol === "file:" ? source : fetchAddress(source.href, signal);
  if (typeof source !== "string") return source;
  if (!openFile || /^(https?|data):/i.test(source)) return fetchAddress(source, signal);
  return /^file:/i.test(source) ? new URL(source) : source;
}

/**
 * Opens a source that `locate` has returned. A file or a blob is read in slices if the runtime can
 * do that synchronously. Otherwise it is read into memory whole.
 */
export async function openSource(source: Located, signal?: AbortSignal): Promise<OpenSource> {
  const bytes = asBytes(source);
  if (bytes) return bytesReader(bytes);
  if (typeof source === "string" || isUrl(source)) {
    if (openFile) return openFile(source);
    throw new TypeError(`${source} cannot be read here: file: URLs work only in Node`);
  }
  if (isReader(source)) return source;
  if ("FileReaderSync" in globalThis && source instanceof Blob) return source;
  if (isStream(source)) return new StreamReader(source);
  const { body, headers } = checkedResponse(source);
  if (isStream(body)) return new StreamReader(body, Number(headers?.get("content-length")) || 0);

  const buffer = await unlessAborted(bufferOf(source), signal).catch((error: unknown) => {
    // Browsers report a blob that is too large for a buffer only as unreadable, so test its size
    // too.
    const isTooLarge = error instanceof RangeError || (source as Blob).size >= MAX_BUFFER_LENGTH;
    throw isTooLarge && !signal?.aborted ? outOfMemory("the whole file") : error;
  });
  return bytesReader(new Uint8Array(buffer));
}

/**
 * Throws if `source` is a response with an HTTP error status. It tests the object's members and
 * does not use `instanceof`, since a `File` may come from another window, and a `Response` from a
 * library.
 */
function checkedResponse(source: Source): Partial<Response> {
  const response = Object(source) as Partial<Response>;
  if (response.ok !== false) return response;
  throw new Error(`${response.url || "the request"} was answered with HTTP ${response.status}`);
}

function bufferOf(source: Source): Promise<ArrayBuffer> {
  const body = checkedResponse(source);
  if (body.arrayBuffer) return body.arrayBuffer();
  if (["Blob", "File"].includes(classOf(source))) return readBlob(source as Blob);
  throw new TypeError(
    "the source must be bytes, a Blob, an address, a Request, a Response or a stream",
  );
}

/** Returns the first bytes of a source, without consuming them. */
export async function peek(
  source: OpenSource,
  length: number,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  if (!isReader(source)) return new Uint8Array(await source.slice(0, length).arrayBuffer());
  while (isGrowing(source) && source.state === StreamState.arriving && source.size < length)
    await unlessAborted(source.change(), signal);
  const bytes = new Uint8Array(Math.min(length, source.size));
  return bytes.subarray(0, source.read(bytes, 0));
}

/** Reads all of a source that is bytes, a URL or a response. */
export async function readWhole(source: Source): Promise<Uint8Array<ArrayBuffer>> {
  const found = await locate(source);
  if (!isUrl(found)) return asBytes(found)?.slice() ?? new Uint8Array(await bufferOf(found));
  const file = (await openSource(found)) as Reader;
  try {
    const bytes = new Uint8Array(file.size);
    return bytes.subarray(0, file.read(bytes, 0));
  } finally {
    closeSource(file);
  }
}

export function closeSource(source: OpenSource): void {
  if ("close" in source) source.close?.();
}
