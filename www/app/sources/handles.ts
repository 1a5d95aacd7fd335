// Watches files for changes through their file system handles, which only Chromium provides.

import { sleep } from "../../shared/sleep.ts";
import { failedFile, type IncomingFile } from "../files/entry.ts";
import type { FileSource, SourceContext } from "../files/source.ts";

/** If more files than this are opened at once, none is watched, since each handle is polled. */
export const MAX_WATCHED = 100;
const POLL_MS = 300;

export interface FileWithHandle {
  file: File;
  handle: FileSystemFileHandle;
}

/** Returns the source for files that the operating system opens with the installed app. */
export function launchSource(handles: FileSystemFileHandle[]): FileSource {
  return async function* (context) {
    const withHandles: FileWithHandle[] = [];
    const open = async (handle: FileSystemFileHandle): Promise<IncomingFile> => {
      const file = await handle.getFile();
      withHandles.push({ file, handle });
      return { path: file.name, file };
    };
    yield await Promise.all(
      handles.map((handle) =>
        open(handle).catch((error: unknown) => failedFile(handle.name, error)),
      ),
    );
    context.task.end();
    if (withHandles.length <= MAX_WATCHED) yield* changesOf(withHandles, context);
  };
}

/**
 * Polls the files, and yields each one that has changed and then stayed the same for one poll. Ends
 * when none of the source's files is open.
 */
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
      // A file that is being replaced may be missing for a moment.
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

/** Returns a string that changes when the file does. */
function stampOf({ size, lastModified }: File): string {
  return `${size} ${lastModified}`;
}
