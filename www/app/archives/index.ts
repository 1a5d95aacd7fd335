// Tars and zips, unpacked into blobs. Damage and limits give a `problem`, and nothing is thrown.

export { unpackTar } from "./tar.ts";
export type { Unpacked } from "./unpacking.ts";
export { unpackZip } from "./zip.ts";
