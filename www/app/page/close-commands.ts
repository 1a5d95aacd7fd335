import type { Workspace } from "../workspace.ts";
import { forgetAddress } from "./address.ts";

/** The file on show, or else the one that is selected in the gallery. */
export function closeFile(workspace: Workspace): void {
  const entry = workspace.current.value?.entry ?? workspace.fileSet.value?.selected.value;
  if (!entry) return;
  forgetAddress();
  workspace.close(entry);
}

export function closeAll(workspace: Workspace): void {
  forgetAddress();
  workspace.clear();
}
