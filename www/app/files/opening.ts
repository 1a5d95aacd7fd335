// The types that `Intake` and `Acceptor` share.

import type { WebImageType } from "../../shared/web-image.ts";
import type { Task } from "../kit/status.ts";
import type { Remote } from "../rpc/remote.ts";
import type { Entry, IncomingFile } from "./entry.ts";

/** What `Intake` needs from the `Workspace`. */
export interface IntakeHost {
  /**
   * Returns the worker that decodes the displayed file. It also recognises a file that is opened
   * alone, so that no second worker has to start.
   */
  viewerWorker(): Remote;
  /** Resolves when the code of the gallery and the viewer has loaded. */
  loadScreens(): Promise<unknown>;
  /** Whether the viewer is displaying this file, and has found no damage in it. */
  isShownWhole(entry: Entry): boolean;
  /** Handles a PNG, JPEG, GIF or WebP that is opened alone. It is not added to the open files. */
  takeWebImage(file: File, type: WebImageType): void;
  /** Called when the first chunk of the user's new `files` has been added, as `entries`. */
  onFirstAccepted(files: IncomingFile[], entries: Entry[]): void;
  /** Called when all of the user's new files have been added. */
  onAllAccepted(entries: Entry[]): void;
}

/** The state of one `FileSource` while the intake reads it. */
export interface Opening {
  id: number;
  task: Task;
  /** Aborts when all files are closed. Cancelling `task` alone does not abort it. */
  closing: AbortSignal;
  /** The paths that the source's earlier batches opened, including those of files closed since. */
  givenPaths: Set<string>;
  /**
   * The files of a first batch that was not added to the open files, such as a single web image. If
   * the source yields another batch, these files are added with it.
   */
  unlisted: IncomingFile[];
  /** The paths of the open files that have come from the source. */
  openPaths(): Set<string>;
  /**
   * Whether the user has opened nothing else since this opening began. Only then may its files
   * change what is displayed.
   */
  isLatest(): boolean;
  /**
   * Returns a function to use as a message's `isRelevant`. The function returns true until the user
   * next opens files, or closes all files.
   */
  messageLifetime(): () => boolean;
}
