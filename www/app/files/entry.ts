import type { Format } from "../../lib/index.ts";
import type { Arrival } from "../../shared/arrival.ts";
import { fileNameOf } from "../../shared/names.ts";
import { type Problem, toProblem } from "../../shared/problem.ts";
import { SUBFONT_NAME } from "../../shared/wording.ts";

/** A file as a `FileSource` yields it. */
export interface IncomingFile {
  /** The path relative to what the user opened, with `/` between folders. */
  readonly path: string;
  /** The content. While `arrival` is set, this holds only the start of the file. */
  readonly file: File;
  /** Set while the file is still arriving from a download or a pipe. */
  readonly arrival?: Arrival;
  /** The URL that the file was downloaded from. */
  readonly url?: string;
  /**
   * The URL query parameter that opens the file again, such as `url=a.bit`. It is undefined for a
   * local file. It is empty for a file from `pixelrelic view`, since that command sends its files
   * again on every page load.
   */
  readonly link?: string;
  /** Whether the file was found inside a folder. Archives in folders are not unpacked. */
  readonly isInFolder?: boolean;
  /** Whether the file is pasted text, which has no real name and so never replaces an open file. */
  readonly isPasted?: boolean;
  /**
   * Why some or all of the content is missing. The problem's kind is `ignored` if there was no
   * content to lose, as with a symbolic link or an empty archive.
   */
  readonly failure?: Problem;
}

export interface Kind {
  readonly format: Format;
  /** The format's name, or "Plan 9 subfont". */
  readonly name: string;
}

export interface RecognisedFile extends IncomingFile {
  /** Undefined if the file is in an unsupported format, or cannot be read. */
  readonly kind?: Kind;
}

/**
 * One version of an open file. An entry is immutable: a newer version is a new entry with the same
 * `id`.
 */
export interface Entry extends RecognisedFile {
  readonly id: number;
  /** A number that is unique across all versions of all files, and higher for newer versions. */
  readonly version: number;
  /** The id of the `Opening` that added this version. */
  readonly openingId: number;
  /** The content of the most recent earlier version that differs from this one. */
  readonly previous?: Blob;
}

/** An entry in one of the formats that the viewer displays. */
export type KnownEntry = Entry & { readonly kind: Kind };

export function isKnown(entry: Entry): entry is KnownEntry {
  return entry.kind !== undefined;
}

/**
 * Whether the entry is its file's first version. A file's `id` is the `version` of its first entry.
 */
export function isFirstVersion({ id, version }: Entry): boolean {
  return id === version;
}

export function isFontOrSubfont({ kind }: KnownEntry): boolean {
  return kind.format === "plan9-font" || kind.name === SUBFONT_NAME;
}

/**
 * Returns an empty placeholder for a file that could not be read at all, so that the failure is
 * still reported.
 */
export function failedFile(path: string, cause: unknown): IncomingFile {
  return { path, file: new File([], fileNameOf(path)), failure: toProblem(cause) };
}

/** Whether nothing at all could be read of the file. */
export function hasFailedEntirely({ file, failure }: IncomingFile): boolean {
  return failure !== undefined && file.size === 0;
}

/** Whether some of the file's content could not be read. */
export function isUnreadable({ failure }: IncomingFile): boolean {
  return failure !== undefined && failure.kind !== "ignored";
}

/** Returns the key that all versions of a file share: its URL, or else its path. */
export function identityOf({ path, url, isPasted }: IncomingFile): string | undefined {
  return isPasted ? undefined : (url ?? path);
}
