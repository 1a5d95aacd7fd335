// Files that are named by an address: `?url=…`, the demos, and those of `pixelrelic view`. What
// downloads them is loaded on first use.

import { HANDOVER } from "../../shared/handover.ts";
import type { Credentials } from "../sources/download.ts";
import type { Workspace } from "../workspace.ts";

export function openFromAddress(workspace: Workspace): void {
  const addresses = new URLSearchParams(location.search).getAll("url").filter(Boolean);
  if (addresses.length > 0) openUrls(workspace, addresses, "omit");
}

/** Once other files are open, the address must not claim the old ones. */
export function forgetAddress(): void {
  const url = new URL(location.href);
  url.searchParams.delete("url");
  history.replaceState(history.state, "", url);
  // Other entries of the history still have it.
  addEventListener("popstate", forgetAddress);
}

export function openSample(workspace: Workspace, names: readonly string[]): void {
  forgetAddress();
  const addresses = names.map((name) => `samples/${name}`);
  openUrls(workspace, addresses, "same-origin");
}

/** Undefined unless the command serves the page, and empty if it was given no file. */
export function handoverAddress(): string | undefined {
  return document.querySelector<HTMLMetaElement>(`meta[name="${HANDOVER}"]`)?.content;
}

export function openHandedFiles(workspace: Workspace, address: string): void {
  workspace.prepare();
  workspace.receive("Receiving", async (task) => {
    const { Handover } = await import("../sources/command.ts");
    return new Handover(workspace, task).start(address);
  });
}

/** For the font on show, which came from an address. */
export function fetchMissingSubfonts(workspace: Workspace, names: string[]): void {
  const [fileSet, url] = [workspace.fileSet.value, workspace.current.value?.entry.url];
  if (!fileSet || !url) return;
  workspace.status.run("Fetching subfonts", async (task) => {
    const { addSubfonts } = await import("../fonts/fetch-subfonts.ts");
    await addSubfonts(workspace, fileSet, new URL(url), names, task);
  });
}

function openUrls(workspace: Workspace, addresses: string[], credentials: Credentials): void {
  workspace.prepare();
  workspace.receive("Downloading", async (task) => {
    const { fetchEntries } = await import("../sources/address.ts");
    return fetchEntries(workspace, addresses, credentials, task);
  });
}
