// The ways in which files from this machine reach the page.

import type { Entry } from "../../shared/entry.ts";
import { counted } from "../../shared/wording.ts";
import type { Task } from "../status.ts";
import { Remote } from "../workers/remote.ts";
import type { Workspace } from "../workspace.ts";
import { forgetAddress } from "./address.ts";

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

/** Asked for thousands at once, Chromium stops painting until it has them all. */
const MOST_FILES_AT_ONCE = 100;
/** Each is polled, so more files than this are not watched. */
const MOST_WATCHED = 100;

export function choose(workspace: Workspace, kind: "files" | "folder"): void {
  // In the document, since Safari drops the events of a loose input.
  document.querySelector("input[type=file]")?.remove();
  const input = document.body.appendChild(document.createElement("input"));
  Object.assign(input, {
    type: "file",
    hidden: true,
    multiple: true,
    webkitdirectory: kind === "folder",
  });
  input.onchange = () => receive(workspace, async () => [...(input.files ?? [])].map(toEntry));
  input.click();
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
      if (node?.isDirectory) await walk(node as FileSystemDirectoryEntry, entries, task);
      else if (file) {
        const entry = toEntry(file);
        entries.push(entry);
        void handle?.then((found) => watch(workspace, entry, found, task));
      }
    }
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

/** Like the `find` command, it skips entries that cannot be read. */
async function walk(folder: FileSystemDirectoryEntry, entries: Entry[], task: Task): Promise<void> {
  const add = async (node: FileSystemEntry) => {
    const file = await new Promise<File | undefined>((give) =>
      (node as FileSystemFileEntry).file(give, () => give(undefined)),
    );
    if (file) entries.push({ path: node.fullPath.slice(1), file });
  };
  for await (const nodes of batchesOf(folder)) {
    task.stop.signal.throwIfAborted();
    await Promise.all(nodes.filter((node) => node.isFile).map(add));
    task.label.value = `Found ${counted(entries.length, "file")}`;
    for (const node of nodes)
      if (node.isDirectory) await walk(node as FileSystemDirectoryEntry, entries, task);
  }
}

async function* batchesOf(folder: FileSystemDirectoryEntry): AsyncGenerator<FileSystemEntry[]> {
  const reader = folder.createReader();
  for (;;) {
    const nodes = await new Promise<FileSystemEntry[]>((give) =>
      reader.readEntries(give, () => give([])),
    );
    if (nodes.length === 0) return;
    while (nodes.length > 0) yield nodes.splice(0, MOST_FILES_AT_ONCE);
  }
}

/** Faces, cursors and fonts are text. Other text must not close what is open. */
async function fromText(text: string): Promise<Entry[]> {
  const file = new File([text], "pasted text");
  const sniffer = new Remote("gallery");
  const [kind] = await sniffer.service.kinds([file]).finally(() => sniffer.end());
  if (!kind?.format)
    throw new Error(kind?.failure ?? "the pasted text is not a Plan 9 face, cursor or font");
  return [{ ...toEntry(file), isPasted: true }];
}
