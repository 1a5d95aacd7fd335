import { effect, untracked } from "@preact/signals";
import type { Workspace } from "../workspace.ts";

/** Makes the browser's Back button lead from a file to the gallery, and Forward back again. */
export function followHistory(workspace: Workspace): void {
  const isOnFile = () => history.state?.isOnFile === true;
  /** Going back takes a moment, in which the user may open another file. */
  let isReturning = false;
  const align = () => {
    const shouldBeOnFile = workspace.hasGallery.value && workspace.current.value !== undefined;
    if (isReturning || shouldBeOnFile === isOnFile()) return;
    isReturning = !shouldBeOnFile;
    if (shouldBeOnFile) history.pushState({ isOnFile: true }, "");
    else history.back();
  };

  // A reload keeps the entry, but not the files.
  history.replaceState(null, "");
  effect(align);
  addEventListener("popstate", () => {
    if (!isReturning && workspace.hasGallery.value) {
      workspace.show(isOnFile() ? workspace.listing.selected.value : undefined);
    }
    isReturning = false;
    untracked(align);
  });
}
