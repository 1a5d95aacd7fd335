// The page's side of opening an archive.

import { startOf } from "../../shared/blob.ts";
import { toProblem } from "../../shared/problem.ts";
import { mayBeWrapped } from "../../shared/wrapper.ts";
import type { Remote } from "../rpc/remote.ts";
import { ARCHIVE_SIGNATURE_LENGTH, archiveKind } from "./signature.ts";
import type { Unpacked } from "./unpacking.ts";

/**
 * Unpacks `file` in `worker`, or returns undefined if it is not an archive. Any error is returned
 * as the result's `problem`.
 */
export async function unpackIfArchive(file: Blob, worker: Remote): Promise<Unpacked | undefined> {
  // A read error is ignored here. It is reported later, when the file's format is detected.
  const start = await startOf(file, ARCHIVE_SIGNATURE_LENGTH).catch(() => new Uint8Array());
  if (!archiveKind(start) && !mayBeWrapped(start)) return undefined;
  return worker
    .service<typeof import("./service.ts")>("archives")
    .unpack(file)
    .catch((error: unknown) => ({ members: [], problem: toProblem(error) }));
}
