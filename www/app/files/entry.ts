import type { Format } from "../../lib/index.ts";
import type { Arrival } from "../../shared/arrival.ts";
import { fileNameOf } from "../../shared/names.ts";
import { type Problem, toProblem } from "../../shared/problem.ts";
import { SUBFONT_NAME } from "../../shared/wording.ts";

/** A file as a source yields it. */
export interface IncomingFile {
  /** Within whatever the user has opened, with `/` between folders. */
  readonly path: string;
  /** While the file has an `arrival`, this is only its start. */
  readonly file: File;
  readonly arrival?: Arrival;
  /** The address that the file came from. */
  readonly url?: string;
  /**
   * The parameter of the page's address that opens the file again, such as `url=a.bit`. It is empty for a
   * file of the command, which every load of the page gets, and missing for a local file.
   */
  readonly link?: string;
  /** An archive that was found in a folder is not opened. */
  readonly isInFolder?: boolean;
  /** Pasted text has no name of its own, and so never replaces an open file. */
  readonly isPasted?: boolean;
  /** Why some or all of the content is missing. A link, which has no content, has the kind `ignored`. */
  readonly failure?: Problem;
}

export interface Kind {
  readonly format: Format;
  /** The format's name, or "Plan 9 subfont". */
  readonly name: string;
}

export interface RecognisedFile extends IncomingFile {
  /** None if the file is in another format, or cannot be read. */
  readonly kind?: Kind;
}

/** One version of an open file. It never changes: a newer version is a new entry with the same `id`. */
export interface Entry extends RecognisedFile {
  readonly id: number;
  /** No two versions have the same number, even of different files. */
  readonly version: number;
  /** The id of the `Opening` that has brought this version. */
  readonly openingId: number;
  /** The latest version before this one that had other bytes. */
  readonly previous?: Blob;
}

export type KnownEntry = Entry & { readonly kind: Kind };

export function isKnown(entry: Entry): entry is KnownEntry {
  return entry.kind !== undefined;
}

/** A file's id is the number of its first version. */
export function isFirstVersion({ id, version }: Entry): boolean {
  return id === version;
}

export function isFontOrSubfont({ kind }: KnownEntry): boolean {
  return kind.format === "plan9-font" || kind.name === SUBFONT_NAME;
}

/** Stands for a file of which nothing could be read, so that it is still accounted for. */
export function lostFile(path: string, cause: unknown): IncomingFile {
  return { path, file: new File([], fileNameOf(path)), failure: toProblem(cause) };
}

/** Whether nothing at all could be read of the file. */
export function isLost({ file, failure }: IncomingFile): boolean {
  return failure !== undefined && file.size === 0;
}

/** Whether some of the file's content could not be read. */
export function isUnreadable({ failure }: IncomingFile): boolean {
  return failure !== undefined && failure.kind !== "ignored";
}

/** Two files with the same identity are versions of one file. */
export function identityOf({ path, url, isPasted }: IncomingFile): string | undefined {
  return isPasted ? undefined : (url ?? path);
}
