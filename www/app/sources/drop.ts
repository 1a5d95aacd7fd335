// Files that the user has dropped, pasted or chosen.

import type { IncomingFile } from "../files/entry.ts";
import type { FileSource } from "../files/source.ts";
import { walk } from "./folder.ts";
import { changesOf, type FileWithHandle, MAX_WATCHED } from "./handles.ts";

declare global {
  interface DataTransferItem {
    /** Only Chromium has this method. */
    getAsFileSystemHandle?(): Promise<FileSystemHandle | null>;
  }
}

export function chosenSource(files: File[]): FileSource {
  return async function* () {
    yield files.map(incomingOf);
  };
}

/**
 * Returns the source for dropped or pasted files. It goes on to watch the files for changes, except
 * those in folders. Call this during the event, since the browser empties `items` afterwards.
 */
export function transferSource({ items }: DataTransfer): FileSource {
  // In an insecure context, asking for a handle crashes the page.
  const mayWatch = isSecureContext && items.length <= MAX_WATCHED;
  const dropped = [...items].map((item) => ({
    node: item.webkitGetAsEntry(),
    file: item.getAsFile(),
    handle: mayWatch ? item.getAsFileSystemHandle?.().catch(() => null) : undefined,
  }));
  return async function* (context) {
    const found: IncomingFile[] = [];
    for (const { node, file, handle } of dropped) {
      if (node?.isDirectory)
        await walk(node as FileSystemDirectoryEntry, await handle, found, context.task);
      else if (file) found.push(incomingOf(file));
    }
    context.task.label.value = "Opening files";
    yield found;

    context.task.end();
    const withHandles: FileWithHandle[] = [];
    for (const { file, handle: asked } of dropped) {
      const handle = await asked;
      if (!file || handle?.kind !== "file") continue;
      // A new version is matched by its path, so watch a file only if its path is unique.
      if (found.filter(({ path }) => path === file.name).length === 1)
        withHandles.push({ file, handle: handle as FileSystemFileHandle });
    }
    yield* changesOf(withHandles, context);
  };
}

/**
 * Returns the source for pasted text, which may be a Plan 9 face, cursor or font, since those are
 * text formats. Any other text is an error, and is not added to the open files.
 */
export function textSource(text: string): FileSource {
  return async function* ({ formatOf }) {
    const file = new File([text], "pasted text");
    if (!(await formatOf(file)))
      throw new Error("the pasted text is not a Plan 9 face, cursor or font");
    yield [{ path: file.name, file, isPasted: true }];
  };
}

function incomingOf(file: File): IncomingFile {
  const { name, webkitRelativePath } = file;
  return { path: webkitRelativePath || name, file, isInFolder: Boolean(webkitRelativePath) };
}
