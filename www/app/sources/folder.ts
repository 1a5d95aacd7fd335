// Lists a dropped folder.

import { counted } from "../../shared/wording.ts";
import { failedFile, type IncomingFile } from "../files/entry.ts";
import type { Task } from "../kit/status.ts";

/** Files are requested in batches, since Chromium stops painting while thousands are pending. */
const MAX_FILES_AT_ONCE = 100;

/** The handles of a folder's children, by name. */
type Handles = Map<string, FileSystemHandle>;

/**
 * Adds the folder's files to `found`, recursively. A file or folder that cannot be read is added
 * with a `failure`.
 *
 * Getting files through `handle` is four times as fast. But Chromium hides names such as `a.lnk`
 * from handles, so the listing comes from `folder`.
 */
export async function walk(
  folder: FileSystemDirectoryEntry,
  handle: FileSystemHandle | null | undefined,
  found: IncomingFile[],
  task: Task,
): Promise<void> {
  const reader = folder.createReader();
  const handles = await handlesIn(handle);
  for (;;) {
    const nodes = await readNextEntries(reader);
    if (!nodes) found.push(failedFile(pathOf(folder), "the folder cannot be read"));
    if (!nodes?.length) return;
    while (nodes.length > 0) await add(nodes.splice(0, MAX_FILES_AT_ONCE), handles, found, task);
  }
}

async function add(
  nodes: FileSystemEntry[],
  handles: Handles,
  found: IncomingFile[],
  task: Task,
): Promise<void> {
  task.signal.throwIfAborted();
  const files = nodes.filter((node) => node.isFile);
  found.push(...(await Promise.all(files.map((node) => fileOf(node, handles.get(node.name))))));
  task.label.value = `Found ${counted(found.length, "file")}`;
  for (const node of nodes.filter(({ isDirectory }) => isDirectory))
    await walk(node as FileSystemDirectoryEntry, handles.get(node.name), found, task);
}

async function handlesIn(folder: FileSystemHandle | null | undefined): Promise<Handles> {
  const handles: Handles = new Map();
  if (folder?.kind !== "directory") return handles;
  try {
    for await (const handle of (folder as FileSystemDirectoryHandle).values())
      handles.set(handle.name, handle);
  } catch {
    // Ignore the error. `walk` falls back to the folder's `FileSystemDirectoryEntry`, and reports
    // an error if that fails too.
  }
  return handles;
}

/** Reads the next batch of a folder's entries: empty at the end, and undefined on an error. */
function readNextEntries(
  reader: FileSystemDirectoryReader,
): Promise<FileSystemEntry[] | undefined> {
  return new Promise((resolve) => reader.readEntries(resolve, () => resolve(undefined)));
}

async function fileOf(node: FileSystemEntry, handle?: FileSystemHandle): Promise<IncomingFile> {
  const fromHandle =
    handle?.kind === "file" &&
    (await (handle as FileSystemFileHandle).getFile().catch(() => false as const));
  if (fromHandle) return { path: pathOf(node), file: fromHandle, isInFolder: true };
  return new Promise((resolve) =>
    (node as FileSystemFileEntry).file(
      (file) => resolve({ path: pathOf(node), file, isInFolder: true }),
      () => resolve(failedFile(pathOf(node), "the file cannot be read")),
    ),
  );
}

function pathOf(node: FileSystemEntry): string {
  return node.fullPath.slice(1);
}
