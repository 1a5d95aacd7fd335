// Lists a dropped folder.

import type { Entry } from "../../shared/entry.ts";
import { counted } from "../../shared/wording.ts";
import type { Task } from "../status.ts";

/** Asked for thousands at once, Chromium stops painting until it has them all. */
const MOST_FILES_AT_ONCE = 100;

/** Adds its files to `entries`. A file or folder that cannot be read is added with a `failure`. */
export async function walk(
  folder: FileSystemDirectoryEntry,
  entries: Entry[],
  task: Task,
): Promise<void> {
  const reader = folder.createReader();
  for (;;) {
    const nodes = await nextOf(reader);
    if (!nodes) entries.push(unreadable(folder, "the folder cannot be read"));
    if (!nodes?.length) return;
    while (nodes.length > 0) await add(nodes.splice(0, MOST_FILES_AT_ONCE), entries, task);
  }
}

async function add(nodes: FileSystemEntry[], entries: Entry[], task: Task): Promise<void> {
  task.stop.signal.throwIfAborted();
  entries.push(...(await Promise.all(nodes.filter((node) => node.isFile).map(entryOf))));
  task.label.value = `Found ${counted(entries.length, "file")}`;
  for (const node of nodes)
    if (node.isDirectory) await walk(node as FileSystemDirectoryEntry, entries, task);
}

/** An empty list at the folder's end, and none if it cannot be read. */
function nextOf(reader: FileSystemDirectoryReader): Promise<FileSystemEntry[] | undefined> {
  return new Promise((give) => reader.readEntries(give, () => give(undefined)));
}

function entryOf(node: FileSystemEntry): Promise<Entry> {
  return new Promise((give) =>
    (node as FileSystemFileEntry).file(
      (file) => give({ path: pathOf(node), file }),
      () => give(unreadable(node, "the file cannot be read")),
    ),
  );
}

function unreadable(node: FileSystemEntry, failure: string): Entry {
  return { path: pathOf(node), file: new File([], node.name), failure };
}

function pathOf(node: FileSystemEntry): string {
  return node.fullPath.slice(1);
}
