import { type Format, sniff } from "../../lib/index.ts";

const MOST_LOADED = 128 << 20;
/** Most files are told by the first of these, and all but the oddest by the second. */
const SNIFF_LENGTHS = [4 << 10, 1 << 20];

/** Reading a `Blob` in slices is slow, so it is left for files too large to hold. */
export async function load(file: Blob): Promise<Blob | ArrayBuffer> {
  return file.size <= MOST_LOADED ? file.arrayBuffer() : file;
}

export async function formatOf(file: Blob): Promise<Format | undefined> {
  for (const length of SNIFF_LENGTHS) {
    const format = await sniff(await file.slice(0, length).arrayBuffer());
    if (format || file.size <= length) return format;
  }
  return undefined;
}
