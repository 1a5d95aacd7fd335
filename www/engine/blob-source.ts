import type { Format } from "../lib/index.ts";
import { bytesOf, startOf } from "../shared/blob.ts";
import { formatOf } from "../shared/sniff.ts";

const MAX_LOADED_BYTES = 128 << 20;

/**
 * Whether a file of this size is read in slices instead of being loaded into memory. Reading slices
 * is slow, and works only in a worker, so it is used only for huge files.
 */
export function staysOnDisk(size: number): boolean {
  return size > MAX_LOADED_BYTES && "FileReaderSync" in globalThis;
}

/** Returns the file's bytes, or the `Blob` itself if it is to be read in slices. */
export async function loadIfSmall(file: Blob): Promise<Blob | ArrayBuffer> {
  return staysOnDisk(file.size) ? file : bytesOf(file);
}

export function formatOfBlob(file: Blob): Promise<Format | undefined> {
  return formatOf((length) => startOf(file, length));
}
