import { load } from "../../engine/blob-source.ts";
import { piecesOf } from "../../lib/internal.ts";
import { startOf } from "../../shared/blob.ts";
import { forUser, toProblem } from "../../shared/problem.ts";
import { type Unpacked, unpackTar, unpackZip } from "./index.ts";
import { ARCHIVE_SIGNATURE_LENGTH, archiveKind } from "./signature.ts";

/** Room for an archive's own limit, its headers and its padding. */
const OPTIONS = { partial: true, limits: { maxUnwrappedBytes: 2 ** 31 } };

/** Nothing if the file is neither a zip nor a tar, which may be in a wrapper. */
export async function unpack(file: Blob): Promise<Unpacked | undefined> {
  if ((await kindOf(file)) === "zip") return unpackZip(file);
  let start = new Blob();
  for await (const piece of piecesOf(file, OPTIONS)) {
    start = new Blob([start, piece]);
    if (start.size >= ARCHIVE_SIGNATURE_LENGTH) break;
  }
  return (await kindOf(start)) === "tar" ? unpackTar(contentOf(await load(file))) : undefined;
}

async function kindOf(file: Blob): Promise<ReturnType<typeof archiveKind>> {
  return archiveKind(await startOf(file, ARCHIVE_SIGNATURE_LENGTH));
}

/** Throws at the end if anything is wrong with the wrapper. */
async function* contentOf(source: Blob | ArrayBuffer): AsyncGenerator<Uint8Array, void> {
  try {
    const { warnings } = yield* piecesOf(source, OPTIONS);
    const [warning] = warnings;
    if (warning) throw warning;
  } catch (error) {
    throw new Error(forUser(toProblem(error)));
  }
}
