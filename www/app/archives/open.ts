// Opens a tar or a zip as the folder that it holds.

import { startOf } from "../../shared/blob.ts";
import { type Entry, fileNameOf } from "../../shared/entry.ts";
import { mayBeWrapped } from "../../shared/wrapper.ts";
import type { Status, Task } from "../kit/status.ts";
import { Remote } from "../rpc/remote.ts";
import { ARCHIVE_SIGNATURE_LENGTH, archiveKind } from "./signature.ts";

/** Among more files than this, archives are set aside like those in a folder. */
const MOST_LOOKED_AT = 100;

/**
 * The entries, with each archive that was itself handed over replaced by its members. Those are put
 * in a folder of its name, unless it is the only file that there is.
 */
export async function withArchivesOpened(
  entries: Entry[],
  task: Task,
  status: Status,
  joinsOthers: boolean,
): Promise<Entry[]> {
  if (entries.length > MOST_LOOKED_AT) return entries;
  const unpacker = new Remote("gallery");
  task.stop.signal.addEventListener("abort", () => unpacker.end());
  const [opened, problems]: [Entry[][], string[]] = [[], []];
  try {
    for (const entry of entries) {
      const unpacked = (await mayBeArchive(entry))
        ? await unpacker.service.unpack(entry.file).catch(() => undefined)
        : undefined;
      const folder = joinsOthers || entries.length > 1 ? `${entry.path}/` : "";
      opened.push(
        unpacked
          ? unpacked.members.map(({ path, content }) => memberOf(folder + path, content))
          : [entry],
      );
      if (unpacked?.problem)
        problems.push(`not all of ${entry.file.name} could be opened: ${unpacked.problem}`);
    }
  } finally {
    unpacker.end();
  }
  const [all, problem] = [opened.flat(), new Error(problems.join("; "))];
  if (problem.message && all.length === 0) throw problem;
  if (problem.message) status.fail(problem);
  return all;
}

async function mayBeArchive({ path, file, url, arrival }: Entry): Promise<boolean> {
  if (arrival || (path.includes("/") && !url)) return false;
  // A file that cannot be read is reported when it is shown.
  const start = await startOf(file, ARCHIVE_SIGNATURE_LENGTH).catch(() => new Uint8Array());
  return archiveKind(start) !== undefined || mayBeWrapped(start);
}

function memberOf(path: string, content: Blob): Entry {
  return { path, file: new File([content], fileNameOf(path)) };
}
