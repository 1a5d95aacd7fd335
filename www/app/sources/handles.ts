// Files that come with a handle, through which they can be watched. Only Chromium gives handles.

import { sleep } from "../../shared/sleep.ts";
import { type IncomingFile, lostFile } from "../files/entry.ts";
import type { FileSource, SourceContext } from "../files/source.ts";

/** Each handle is polled, so more files than this are not watched. */
export const MAX_WATCHED = 100;
const POLL_MS = 300;

export interface FileWithHandle {
  file: File;
  handle: FileSystemFileHandle;
}

/** The files that the system opens with the installed app. */
export function launchSource(handles: FileSystemFileHandle[]): FileSource {
  return async function* (context) {
    const withHandles: FileWithHandle[] = [];
    const open = async (handle: FileSystemFileHandle): Promise<IncomingFile> => {
      const file = await handle.getFile();
      withHandles.push({ file, handle });
      return { path: file.name, file };
    };
    yield await Promise.all(
      handles.map((handle) => open(handle).catch((error: unknown) => lostFile(handle.name, error))),
    );
    context.task.end();
    if (withHandles.length <= MAX_WATCHED) yield* changesOf(withHandles, context);
  };
}

/** Yields each file that has changed and come to rest, for as long as any of the source's is open. */
export async function* changesOf(
  withHandles: FileWithHandle[],
  { openPaths }: SourceContext,
): AsyncGenerator<IncomingFile[]> {
  const watched = withHandles.map(({ file, handle }) => ({
    handle,
    yielded: stampOf(file),
    seen: stampOf(file),
  }));
  while (watched.length > 0 && openPaths().size > 0) {
    await sleep(POLL_MS);
    for (const state of watched) {
      // A file that is being replaced may be gone for a moment.
      const file = await state.handle.getFile().catch(() => undefined);
      if (!file) continue;
      const isStable = stampOf(file) === state.seen;
      state.seen = stampOf(file);
      if (!isStable || state.seen === state.yielded) continue;
      state.yielded = state.seen;
      yield [{ path: file.name, file }];
    }
  }
}

/** The stamp changes when the file does. */
function stampOf({ size, lastModified }: File): string {
  return `${size} ${lastModified}`;
}
