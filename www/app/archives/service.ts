// The worker's side of opening an archive.

import { load } from "../../engine/blob-source.ts";
import { DecodeError } from "../../lib/index.ts";
import { piecesOf } from "../../lib/internal.ts";
import { startOf } from "../../shared/blob.ts";
import { ByteReader } from "../kit/byte-reader.ts";
import { lazyImport } from "../kit/lazy-import.ts";
import { ARCHIVE_SIGNATURE_LENGTH, archiveKind } from "./signature.ts";
import { unpackTar } from "./tar.ts";
import type { Unpacked } from "./unpacking.ts";

/** Room for an archive's own limit, its headers and its padding. */
const OPTIONS = { partial: true, limits: { maxUnwrappedBytes: 2 ** 31 } };

/** Gives nothing if the file is neither a zip nor a tar, which may be in a wrapper. */
export async function unpack(file: Blob): Promise<Unpacked | undefined> {
  if (archiveKind(await startOf(file, ARCHIVE_SIGNATURE_LENGTH)) === "zip") {
    return (await lazyImport("the zip reader", import("./zip.ts"))).unpackZip(file);
  }
  return (await isTar(file)) ? unpackTar(contentOf(await load(file))) : undefined;
}

/** A wrapper that cannot be opened at all is left for the viewer to explain. */
async function isTar(file: Blob): Promise<boolean> {
  const reader = new ByteReader(piecesOf(file, OPTIONS));
  const start = await reader.bytes(ARCHIVE_SIGNATURE_LENGTH).catch((error: unknown) => {
    if (!(error instanceof DecodeError)) throw error;
    return new Uint8Array();
  });
  await reader.close();
  return archiveKind(start) === "tar";
}

/** Throws at the end if anything is wrong with the wrapper. */
async function* contentOf(source: Blob | ArrayBuffer): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const { warnings } = yield* piecesOf(source, OPTIONS);
  if (warnings[0]) throw warnings[0];
}
