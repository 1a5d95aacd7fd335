import type { Format } from "../../lib/index.ts";
import type { Task } from "../kit/status.ts";
import type { IncomingFile } from "./entry.ts";

/**
 * A way in which files reach the page. It yields them in batches, and is resumed once a batch has been
 * accepted. A path that it yields again in a later batch is a newer version of that file.
 *
 * A source that goes on watching for changes calls `task.end` first, so that saving does not wait for it.
 */
export type FileSource = (context: SourceContext) => AsyncIterable<IncomingFile[]>;

export interface SourceContext {
  /** Its signal aborts if the user cancels, or closes all files. */
  task: Task;
  formatOf(file: File): Promise<Format | undefined>;
  /** The paths of the open files that have come from this source. */
  openPaths(): Set<string>;
}

/** The same source, with each file's `link` set. */
export function withLink(source: FileSource, link: string): FileSource {
  return async function* (context) {
    for await (const files of source(context)) yield files.map((file) => ({ ...file, link }));
  };
}
