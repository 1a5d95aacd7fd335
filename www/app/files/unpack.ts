// Replaces the archives in a batch of files with their members.

import { forUser } from "../../shared/problem.ts";
import { unpackIfArchive } from "../archives/open.ts";
import { Remote } from "../rpc/remote.ts";
import { failedFile, type IncomingFile } from "./entry.ts";

/**
 * Archives are not unpacked in a batch of more files than this, just as they are not in a folder.
 */
const MAX_FILES_WITH_ARCHIVES = 100;
const EMPTY_ARCHIVE = { kind: "ignored", message: "the archive holds no files" };

/**
 * Returns `files` with each archive replaced by its members, and the paths of those archives.
 * `prefixOf` returns the prefix for the paths of an archive's members. If an archive is empty or
 * cannot be read to its end, a `failedFile` placeholder is added under the archive's own path.
 */
export async function withArchivesUnpacked(
  files: IncomingFile[],
  prefixOf: (archivePath: string) => string,
  signal: AbortSignal,
): Promise<{ files: IncomingFile[]; archivePaths: string[] }> {
  const archivePaths: string[] = [];
  if (files.length > MAX_FILES_WITH_ARCHIVES) return { files, archivePaths };
  const worker = new Remote();
  const endWorker = () => worker.end();
  signal.addEventListener("abort", endWorker);
  const groups: IncomingFile[][] = [];
  for (const incoming of files) {
    const { path, file, arrival, isInFolder, link } = incoming;
    const unpacked = arrival || isInFolder ? undefined : await unpackIfArchive(file, worker);
    if (!unpacked) {
      groups.push([incoming]);
      continue;
    }
    const { members, problem = incoming.failure } = unpacked;
    archivePaths.push(path);
    groups.push(members.map((member) => ({ ...member, path: prefixOf(path) + member.path, link })));
    const extent = members.length > 0 ? "the rest of the archive" : "the archive";
    const message = problem && `${extent} cannot be opened: ${forUser(problem)}`;
    if (message) groups.push([{ ...failedFile(path, { message }), link }]);
    else if (members.length === 0) groups.push([{ ...failedFile(path, EMPTY_ARCHIVE), link }]);
  }
  signal.removeEventListener("abort", endWorker);
  endWorker();
  return { files: groups.flat(), archivePaths };
}
