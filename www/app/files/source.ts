import type { Format } from "../../lib/index.ts";
import type { Task } from "../kit/status.ts";
import type { IncomingFile } from "./entry.ts";

/**
 * A source of files, such as a drop or a download. It yields batches of files, and is resumed once
 * each batch has been accepted. If it yields a path again, that is a newer version of the same
 * file.
 *
 * A source that goes on to watch for changes must call `task.end` first. Otherwise saving would
 * wait for the source to finish.
 */
export type FileSource = (context: SourceContext) => AsyncIterable<IncomingFile[]>;

export interface SourceContext {
  /** The source's progress bar. Its signal aborts if the user cancels, or closes all files. */
  task: Task;
  formatOf(file: File): Promise<Format | undefined>;
  /** The paths of the open files that have come from this source. */
  openPaths(): Set<string>;
}

/** Wraps `source` so that each file that it yields has `link` set. */
export function withLink(source: FileSource, link: string): FileSource {
  return async function* (context) {
    for await (const files of source(context)) yield files.map((file) => ({ ...file, link }));
  };
}
