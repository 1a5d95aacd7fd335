// A browser tells no file's folder, so a new version of a file looks like another file of its name.

import { startOf } from "../../shared/blob.ts";
import { type Entry, stampOf } from "../../shared/entry.ts";
import { grouped } from "../../shared/wording.ts";
import type { Status } from "../kit/status.ts";
import type { FileSet, Replacement } from "./file-set.ts";

/** Says so if files have been replaced by what seem to be others, and offers to bring them back. */
export async function offerToKeep(
  replacements: Replacement[],
  fileSet: FileSet,
  status: Status,
): Promise<void> {
  const unlike = replacements
    .filter(({ old, newer }) => stampOf(old.file) !== stampOf(newer.file))
    .map(({ old }) => old);
  const [first] = unlike;
  if (!first || !(await isReadable(first))) return;
  const keep = () => {
    status.message.value = undefined;
    if (fileSet.closing.aborted) return;
    const taken = new Set(fileSet.all.value.map(({ path }) => path));
    fileSet.add(unlike.map((entry) => asEarlier(entry, taken)));
    fileSet.sort().catch((error: unknown) => status.fail(error));
  };
  const text =
    unlike.length > 1
      ? `${grouped(unlike.length)} files have replaced open ones with the same paths.`
      : `${first.path} has replaced the open file of that name.`;
  status.say({ text, isLasting: true, action: { label: "Keep both", run: keep } });
}

/** A file that has changed on the disk can no longer be read through its old `File`. */
function isReadable({ file }: Entry): Promise<boolean> {
  return startOf(file, 1).then(
    () => true,
    () => false,
  );
}

function asEarlier({ path, file }: Entry, taken: Set<string>): Entry {
  let earlier = `earlier/${path}`;
  while (taken.has(earlier)) earlier = `earlier/${earlier}`;
  return { path: earlier, file };
}
