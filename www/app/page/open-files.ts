// Starts a `FileSource` for each event or URL parameter that opens files. Also closes files.

import { HANDOVER } from "../../shared/handover.ts";
import { parseQuery, SUBFONTS_LINK, sampleFiles } from "../address/query.ts";
import type { OpenOptions } from "../files/intake.ts";
import { type FileSource, withLink } from "../files/source.ts";
import { askForFiles } from "../kit/file-chooser.ts";
import { addressSource } from "../sources/address.ts";
import { commandSource } from "../sources/command.ts";
import { chosenSource, textSource, transferSource } from "../sources/drop.ts";
import { launchSource } from "../sources/handles.ts";
import { subfontSource } from "../sources/subfonts.ts";
import type { Workspace } from "../workspace.ts";

declare global {
  /**
   * Delivers the files that the operating system opens with the installed app. Only in Chromium.
   */
  var launchQueue:
    | { setConsumer(consume: (launch: { files: FileSystemFileHandle[] }) => void): void }
    | undefined;
}

/**
 * Returns the URL from which `pixelrelic view` sends its files. Returns undefined if that command
 * is not serving the page, and an empty string if the command was given no file.
 */
export function handoverAddress(): string | undefined {
  return document.querySelector<HTMLMetaElement>(`meta[name="${HANDOVER}"]`)?.content;
}

/**
 * Opens the files of `pixelrelic view` and those that the page's URL names. Returns whether there
 * were any.
 */
export function openAddressedFiles(workspace: Workspace): boolean {
  const handover = handoverAddress();
  const { files, fetchesSubfonts } = parseQuery(location.search);
  if (handover) {
    workspace.prepare();
    workspace.intake.open(withLink(commandSource(handover), ""), { label: "Receiving" });
  }
  if (files.length > 0) {
    openDownloads(workspace, async function* (context) {
      yield* addressSource(files)(context);
      if (fetchesSubfonts) yield* missingSubfonts(workspace)(context);
    });
  }
  return Boolean(handover) || files.length > 0;
}

export function openSample(workspace: Workspace, sample: string): void {
  openDownloads(workspace, addressSource(sampleFiles(sample)));
}

export function fetchSubfonts({ intake }: Workspace, fontUrl: string, names: string[]): void {
  const source = withLink(subfontSource(new URL(fontUrl), names), SUBFONTS_LINK);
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
    if (!event.dataTransfer || !hasFiles(event) || event.defaultPrevented) return;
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

/** Closes the displayed file, or else the file that is selected in the gallery. */
export function closeFile(workspace: Workspace): void {
  const entry = workspace.current.value?.entry ?? workspace.listing.selected.value;
  if (entry && workspace.hasFiles.value) workspace.close(entry);
}

/**
 * Returns a source that fetches the missing subfonts of every font that was opened by URL. Each
 * subfont is fetched from the same server as its font.
 */
function missingSubfonts({ files, subfonts }: Workspace): FileSource {
  const source: FileSource = async function* (context) {
    for (const font of files.known.value) {
      if (font.kind.format !== "plan9-font" || !font.url) continue;
      yield* subfontSource(new URL(font.url), await subfonts.missingOf(font))(context);
    }
  };
  return withLink(source, SUBFONTS_LINK);
}

function openLocal(workspace: Workspace, source: FileSource): void {
  open(workspace, source, { label: "Opening files" });
}

function openDownloads(workspace: Workspace, source: FileSource): void {
  workspace.prepare();
  open(workspace, source, { label: "Downloading", cancelsWhenSuperseded: true });
}

/**
 * Opens a source. On the welcome screen, first closes the files that were kept open for the
 * browser's Forward button.
 */
function open(workspace: Workspace, source: FileSource, options: OpenOptions): void {
  if (workspace.isAtStart.value) workspace.closeAll();
  workspace.intake.open(source, options);
}
