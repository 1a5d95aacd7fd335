// Builds the URL that links to what is displayed.

import { formatFragment, type LinkedView } from "../address/fragment.ts";
import { formatQuery } from "../address/query.ts";
import { copyToClipboard } from "../kit/clipboard.ts";
import type { Workspace } from "../workspace.ts";

/** The page's screens. `start` is the welcome screen. */
export type Screen = "start" | "gallery" | "file";

/** Returns the view of the displayed file, including its path if other files are open. */
export function currentView({ current, analysis, hasGallery, screens }: Workspace): LinkedView {
  if (!current.value || !screens.value) return {};
  const { entry, model } = current.value;
  const { captureView, viewBeingRestored } = screens.value.linkedViews;
  const view = viewBeingRestored(model) ?? captureView(model, analysis.loaded.value);
  return { ...view, file: hasGallery.value ? entry.path : undefined };
}

export function addressOf(workspace: Workspace, screen: Screen): string {
  const entries = screen === "start" ? [] : workspace.files.all.value;
  const url = new URL(location.href);
  url.search = formatQuery(entries, url.search);
  url.hash = screen === "file" ? formatFragment(currentView(workspace)) : "";
  return url.href;
}

/** Whether someone else could open the displayed file through a link. */
export function hasLink({ current }: Workspace): boolean {
  return Boolean(current.value?.entry.link);
}

export function copyLink(workspace: Workspace): void {
  const isComparing = workspace.analysis.loaded.value?.comparison.pairing.value !== undefined;
  copyToClipboard(workspace.status, "text/plain", Promise.resolve(addressOf(workspace, "file")), {
    done: `Copied a link to this view${isComparing ? ", without the comparison" : ""}.`,
    refused: "the browser did not let the link be copied; copy it from the address bar instead",
  });
}
