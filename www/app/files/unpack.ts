// Replaces the archives among some files with their members.

import { forUser } from "../../shared/problem.ts";
import { unpackIfArchive } from "../archives/open.ts";
import { Remote } from "../rpc/remote.ts";
import { type IncomingFile, lostFile } from "./entry.ts";

/** Among more files than this, archives are skipped like those in a folder. */
const MAX_FILES_WITH_ARCHIVES = 100;

/**
 * `enter` is called for each archive, and gives the text that its members' paths start with. An archive
 * that cannot be read to its end also gives a lost file under its own path.
 */
export async function withArchivesUnpacked(
  files: IncomingFile[],
  enter: (archive: IncomingFile) => string,
  signal: AbortSignal,
): Promise<IncomingFile[]> {
  if (files.length > MAX_FILES_WITH_ARCHIVES) return files;
  const worker = new Remote();
  const endWorker = () => worker.end();
  signal.addEventListener("abort", endWorker);
  const groups: IncomingFile[][] = [];
  for (const incoming of files) {
    const { path, file, url, arrival } = incoming;
    const isInFolder = path.includes("/") && !url;
    const unpacked = arrival || isInFolder ? undefined : await unpackIfArchive(file, worker);
    if (!unpacked) {
      groups.push([incoming]);
      continue;
    }
    const { members, problem = incoming.failure } = unpacked;
    const folder = enter(incoming);
    groups.push(members.map((member) => ({ ...member, path: folder + member.path })));
    const extent = members.length > 0 ? "the rest of the archive" : "the archive";
    const message = problem && `${extent} cannot be opened: ${forUser(problem)}`;
    if (message) groups.push([lostFile(path, { message })]);
  }
  signal.removeEventListener("abort", endWorker);
  endWorker();
  return groups.flat();
}
