// The worker's side of opening an archive.

import { loadIfSmall } from "../../engine/blob-source.ts";
import { DecodeError } from "../../lib/index.ts";
import { unwrappedPieces } from "../../lib/internal.ts";
import { startOf } from "../../shared/blob.ts";
import { ByteReader } from "../kit/byte-reader.ts";
import { lazyImport } from "../kit/lazy-import.ts";
import { ARCHIVE_SIGNATURE_LENGTH, archiveKind } from "./signature.ts";
import { unpackTar } from "./tar.ts";
import type { Unpacked } from "./unpacking.ts";

/**
 * `maxUnwrappedBytes` leaves room for `DEFAULT_LIMITS.bytes` of members, plus the tar's headers and
 * padding.
 */
const OPTIONS = { partial: true, limits: { maxUnwrappedBytes: 2 ** 31 } };

/** Unpacks a zip, or a tar that may be compressed. Returns undefined for any other file. */
export async function unpack(file: Blob): Promise<Unpacked | undefined> {
  if (archiveKind(await startOf(file, ARCHIVE_SIGNATURE_LENGTH)) === "zip") {
    return (await lazyImport("the zip reader", import("./zip.ts"))).unpackZip(file);
  }
  return (await isTar(file)) ? unpackTar(contentOf(await loadIfSmall(file))) : undefined;
}

/**
 * Whether the file is a tar, possibly compressed. Returns false for a file that cannot be
 * decompressed at all, so that the viewer opens the file and reports the error.
 */
async function isTar(file: Blob): Promise<boolean> {
  const reader = new ByteReader(unwrappedPieces(file, OPTIONS));
  const start = await reader.bytes(ARCHIVE_SIGNATURE_LENGTH).catch((error: unknown) => {
    if (!(error instanceof DecodeError)) throw error;
    return new Uint8Array();
  });
  await reader.close();
  return archiveKind(start) === "tar";
}

/** Yields the decompressed content. Throws at the end if decompression gave any warning. */
async function* contentOf(source: Blob | ArrayBuffer): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const { warnings } = yield* unwrappedPieces(source, OPTIONS);
  if (warnings[0]) throw warnings[0];
}
