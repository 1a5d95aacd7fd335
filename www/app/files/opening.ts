// What the intake and the acceptor share.

import type { WebImageType } from "../../shared/web-image.ts";
import type { Task } from "../kit/status.ts";
import type { Remote } from "../rpc/remote.ts";
import type { Entry, IncomingFile } from "./entry.ts";

/** What the intake needs of the page. */
export interface IntakeHost {
  /** The worker that shows files. It also recognises a single file, so that no other need start. */
  viewerWorker(): Remote;
  /** Resolves when the code that shows files has loaded. */
  loadScreens(): Promise<unknown>;
  /** Whether the viewer shows this file, and has met no damage in it. */
  isShownWhole(entry: Entry): boolean;
  /** For a PNG, JPEG, GIF or WebP that is opened alone. It does not join the open files. */
  takeWebImage(file: File, type: WebImageType): void;
  /** The first of the `files` that the user has just opened have joined, as `entries`. */
  onFirstAccepted(files: IncomingFile[], entries: Entry[]): void;
  /** The rest of those files have joined too. */
  onAllAccepted(entries: Entry[]): void;
}

/** One source while it is being read. */
export interface Opening {
  id: number;
  task: Task;
  /** Aborts when all files are closed, but not when only the task is cancelled. */
  closing: AbortSignal;
  /** The paths that the source's earlier batches have opened, whether or not they are still open. */
  givenPaths: Set<string>;
  /** Files that were given but not listed, since there was no list. They join with the next batch. */
  unlisted: IncomingFile[];
  /** The paths of the open files that have come from the source. */
  openPaths(): Set<string>;
  /** Whether the user has opened nothing else since. Only then may the files change what is on show. */
  isLatest(): boolean;
  /** Gives a condition that holds from now until the user next opens something, for a message. */
  messageLifetime(): () => boolean;
}
