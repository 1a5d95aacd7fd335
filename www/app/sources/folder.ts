// Lists a dropped folder.

import type { Entry } from "../../shared/entry.ts";
import { counted } from "../../shared/wording.ts";
import type { Task } from "../kit/status.ts";

/** Asked for thousands at once, Chromium stops painting until it has them all. */
const MOST_FILES_AT_ONCE = 100;

/** What a handle has been found for, by name. */
type Handles = Map<string, FileSystemHandle>;

/**
 * Adds its files to `entries`. A file or folder that cannot be read is added with a `failure`.
 *
 * A `handle` gives files four times as fast. But it hides those with certain names, so it only helps.
 */
export async function walk(
  folder: FileSystemDirectoryEntry,
  handle: FileSystemHandle | null | undefined,
  entries: Entry[],
  task: Task,
): Promise<void> {
  const [reader, handles] = [folder.createReader(), await handlesIn(handle)];
  for (;;) {
    const nodes = await nextOf(reader);
    if (!nodes) entries.push(unreadable(folder, "the folder cannot be read"));
    if (!nodes?.length) return;
    while (nodes.length > 0) await add(nodes.splice(0, MOST_FILES_AT_ONCE), handles, entries, task);
  }
}

async function add(
  nodes: FileSystemEntry[],
  handles: Handles,
  entries: Entry[],
  task: Task,
): Promise<void> {
  task.stop.signal.throwIfAborted();
  const files = nodes.filter((node) => node.isFile);
  entries.push(...(await Promise.all(files.map((node) => entryOf(node, handles.get(node.name))))));
  task.label.value = `Found ${counted(entries.length, "file")}`;
  for (const node of nodes.filter(({ isDirectory }) => isDirectory))
    await walk(node as FileSystemDirectoryEntry, handles.get(node.name), entries, task);
}

async function handlesIn(folder: FileSystemHandle | null | undefined): Promise<Handles> {
  const handles: Handles = new Map();
  if (folder?.kind !== "directory") return handles;
  try {
    for await (const handle of (folder as FileSystemDirectoryHandle).values())
      handles.set(handle.name, handle);
  } catch {
    // The folder's entry will say so, if it cannot be read either.
  }
  return handles;
}

/** An empty list at the folder's end, and none if it cannot be read. */
function nextOf(reader: FileSystemDirectoryReader): Promise<FileSystemEntry[] | undefined> {
  return new Promise((give) => reader.readEntries(give, () => give(undefined)));
}

async function entryOf(node: FileSystemEntry, handle?: FileSystemHandle): Promise<Entry> {
  const quick =
    handle?.kind === "file" &&
    (await (handle as FileSystemFileHandle).getFile().catch(() => false as const));
  if (quick) return { path: pathOf(node), file: quick };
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
