// Connects each source of files to whatever starts it, and closes files.

import { HANDOVER } from "../../shared/handover.ts";
import type { FileSource } from "../files/source.ts";
import { askForFiles } from "../kit/file-chooser.ts";
import { addressSource } from "../sources/address.ts";
import { commandSource } from "../sources/command.ts";
import { chosenSource, textSource, transferSource } from "../sources/drop.ts";
import { launchSource } from "../sources/handles.ts";
import { subfontSource } from "../sources/subfonts.ts";
import type { Workspace } from "../workspace.ts";

declare global {
  /** Files that the system opens with the installed app. Only Chromium has it. */
  var launchQueue:
    | { setConsumer(consume: (launch: { files: FileSystemFileHandle[] }) => void): void }
    | undefined;
}

/** Undefined unless the command serves the page, and empty if the command was given no file. */
export function handoverAddress(): string | undefined {
  return document.querySelector<HTMLMetaElement>(`meta[name="${HANDOVER}"]`)?.content;
}

/** Opens the files of `pixelrelic view`, and those that `?url=` names. */
export function openStartingFiles(workspace: Workspace): void {
  const handover = handoverAddress();
  const addresses = new URLSearchParams(location.search).getAll("url").filter(Boolean);
  if (handover) {
    workspace.prepare();
    workspace.intake.open(commandSource(handover), { label: "Receiving" });
  }
  if (addresses.length > 0) openDownloads(workspace, addressSource(addresses, "omit"));
}

export function openSample(workspace: Workspace, names: readonly string[]): void {
  forgetAddress();
  const addresses = names.map((name) => `samples/${name}`);
  openDownloads(workspace, addressSource(addresses, "same-origin"));
}

export function fetchSubfonts({ intake }: Workspace, fontUrl: string, names: string[]): void {
  const source = subfontSource(new URL(fontUrl), names);
  intake.open(source, { label: "Fetching subfonts", isInBackground: true });
}

export function choose(workspace: Workspace, kind: "files" | "folder"): void {
  askForFiles({ multiple: true, webkitdirectory: kind === "folder" }, (files) =>
    openLocal(workspace, chosenSource(files)),
  );
}

export function watchForFiles(workspace: Workspace): void {
  const hasFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  const highlight = (isOn: boolean) => document.body.classList.toggle("dropping", isOn);
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) highlight(false);
  });
  addEventListener("drop", (event) => {
    highlight(false);
    if (!event.dataTransfer || !hasFiles(event)) return;
    event.preventDefault();
    openLocal(workspace, transferSource(event.dataTransfer));
  });
  addEventListener("paste", ({ clipboardData, target }) => {
    const text = clipboardData?.getData("text/plain");
    if (clipboardData?.files.length) openLocal(workspace, transferSource(clipboardData));
    else if (text && !(target instanceof HTMLInputElement)) openLocal(workspace, textSource(text));
  });
  globalThis.launchQueue?.setConsumer(({ files }) => {
    if (files.length > 0) openLocal(workspace, launchSource(files));
  });
}

/** Closes the file on show, or else the one that is selected in the gallery. */
export function closeFile(workspace: Workspace): void {
  const entry = workspace.current.value?.entry ?? workspace.listing.selected.value;
  if (!entry) return;
  forgetAddress();
  workspace.close(entry);
}

export function closeAll(workspace: Workspace): void {
  forgetAddress();
  workspace.closeAll();
}

function openLocal({ intake }: Workspace, source: FileSource): void {
  forgetAddress();
  intake.open(source, { label: "Opening files" });
}

function openDownloads(workspace: Workspace, source: FileSource): void {
  workspace.prepare();
  workspace.intake.open(source, { label: "Downloading", givesWay: true });
}

/** Once other files are open, the address must not claim the old ones. */
function forgetAddress(): void {
  const url = new URL(location.href);
  url.searchParams.delete("url");
  history.replaceState(history.state, "", url);
  // Other entries of the history still have it.
  addEventListener("popstate", forgetAddress);
}
