import type { Entry } from "../../shared/entry.ts";
import type { Workspace } from "../workspace.ts";

/** The latest message that says that an entry is out of date. */
const staleNotices = new WeakMap<Entry, object>();

/** Shows a newer version of an open file in the same view, unless that would spoil a whole picture. */
export async function reload(workspace: Workspace, entry: Entry, file: File): Promise<void> {
  const [fileSet, { current, status }] = [workspace.fileSet.value, workspace];
  if (!fileSet?.all.value.includes(entry)) return;
  const replace = () => {
    if (status.message.value === staleNotices.get(entry)) status.message.value = undefined;
    if (current.value?.entry === entry) void current.value.model.reload(file);
    // This and the test below fail only if the files are closed meanwhile.
    fileSet.replace(entry, file).catch(() => {});
  };
  const isWhole = (version: File) => fileSet.isWhole(version).catch(() => true);
  if ((await isWhole(file)) || !(await isWhole(entry.file))) return replace();

  const notice = {
    text: `${entry.file.name} has changed, but is damaged or half written. The earlier version is kept.`,
    isLasting: true,
    action: { label: "Show it anyway", run: replace },
  };
  staleNotices.set(entry, notice);
  status.say(notice);
}
