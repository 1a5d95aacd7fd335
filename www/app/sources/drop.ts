// The ways in which files from this machine reach the page.

import type { Entry } from "../../shared/entry.ts";
import { askForFiles } from "../kit/file-chooser.ts";
import type { Task } from "../kit/status.ts";
import { forgetAddress } from "../page/address.ts";
import { Remote } from "../rpc/remote.ts";
import type { Workspace } from "../workspace.ts";

declare global {
  /** Files that the system opens with the installed app. Only Chromium has it. */
  var launchQueue:
    | { setConsumer(consume: (launch: { files: FileSystemFileHandle[] }) => void): void }
    | undefined;

  interface DataTransferItem {
    /** Only Chromium has it. */
    getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
  }
}

/** Each is polled, so more files than this are not watched. */
const MOST_WATCHED = 100;

export function choose(workspace: Workspace, kind: "files" | "folder"): void {
  askForFiles({ multiple: true, webkitdirectory: kind === "folder" }, (files) =>
    receive(workspace, async () => files.map(toEntry)),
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
    receiveTransfer(workspace, event.dataTransfer);
  });

  addEventListener("paste", ({ clipboardData, target }) => {
    const text = clipboardData?.getData("text/plain");
    if (clipboardData?.files.length) receiveTransfer(workspace, clipboardData);
    else if (text && !(target instanceof HTMLInputElement))
      receive(workspace, () => fromText(text));
  });

  globalThis.launchQueue?.setConsumer(({ files }) => {
    const open = async (handle: FileSystemFileHandle, task: Task) => {
      const entry = toEntry(await handle.getFile());
      if (files.length <= MOST_WATCHED) void watch(workspace, entry, handle, task);
      return entry;
    };
    if (files.length > 0)
      receive(workspace, (task) => Promise.all(files.map((one) => open(one, task))));
  });
}

function receive(workspace: Workspace, gather: (task: Task) => Promise<Entry[]>): void {
  forgetAddress();
  workspace.receive("Finding files", gather);
}

function toEntry(file: File): Entry {
  return { path: file.webkitRelativePath || file.name, file };
}

function receiveTransfer(workspace: Workspace, { items }: DataTransfer): void {
  // Asking an insecure page for a handle crashes it.
  const mayWatch = isSecureContext && items.length <= MOST_WATCHED;
  // The items are emptied when the event is over.
  const found = [...items].map((item) => ({
    node: item.webkitGetAsEntry(),
    file: item.getAsFile(),
    handle: mayWatch ? item.getAsFileSystemHandle?.().catch(() => null) : undefined,
  }));
  receive(workspace, async (task) => {
    const entries: Entry[] = [];
    for (const { node, file, handle } of found) {
      if (node?.isDirectory) {
        const { walk } = await import("./folder.ts");
        await walk(node as FileSystemDirectoryEntry, await handle, entries, task);
      } else if (file) {
        const entry = toEntry(file);
        entries.push(entry);
        void handle?.then((found) => watch(workspace, entry, found, task));
      }
    }
    // A lone entry is shown without being sorted, and this one would pass for an empty file.
    const [lone] = entries.length === 1 ? entries : [];
    if (lone?.failure) throw new Error(`cannot read ${lone.path}`);
    return entries;
  });
}

async function watch(
  workspace: Workspace,
  entry: Entry,
  handle: FileSystemHandle | null,
  task: Task,
): Promise<void> {
  if (handle?.kind !== "file") return;
  const { watchHandle } = await import("./handles.ts");
  await watchHandle(workspace, entry, handle as FileSystemFileHandle, task);
}

/** Faces, cursors and fonts are text. Other text must not join what is open. */
async function fromText(text: string): Promise<Entry[]> {
  const file = new File([text], "pasted text");
  const sniffer = new Remote("gallery");
  const [kind] = await sniffer.service.kinds([file]).finally(() => sniffer.end());
  if (!kind?.format)
    throw new Error(kind?.failure ?? "the pasted text is not a Plan 9 face, cursor or font");
  return [{ ...toEntry(file), isPasted: true }];
}
