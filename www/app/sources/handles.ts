// Reloads the files that were opened through a handle. Only Chromium gives those.

import { type Entry, stampOf } from "../../shared/entry.ts";
import { reload } from "../files/replacing.ts";
import type { Task } from "../kit/status.ts";
import type { Workspace } from "../workspace.ts";

const POLL_MS = 300;

/** While the entry is open, reloads it whenever its file has changed and come to rest. */
export async function watchHandle(
  workspace: Workspace,
  entry: Entry,
  handle: FileSystemFileHandle,
  { done, stop: { signal } }: Task,
): Promise<void> {
  let handled = stampOf(entry.file);
  await done;
  const isOpen = () => workspace.fileSet.value?.all.value.includes(entry);
  for (let before = handled; !signal.aborted && isOpen(); ) {
    await new Promise((wake) => setTimeout(wake, POLL_MS));
    // A file that is being replaced may be gone for a moment.
    const file = await handle.getFile().catch(() => undefined);
    if (!file || signal.aborted) continue;
    const stamp = stampOf(file);
    if (stamp === before && stamp !== handled) {
      handled = stamp;
      await reload(workspace, entry, file);
    }
    before = stamp;
  }
}
