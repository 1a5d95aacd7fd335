import type { Arrival } from "./arrival.ts";

/** A file that the user has handed over. */
export interface Entry {
  /** Within whatever was handed over, with `/` between folders. */
  path: string;
  /** Its latest version. While it has an `arrival`, only its start. */
  file: File;
  arrival?: Arrival;
  /** The address that it came from. */
  url?: string;
  /** Why its kind could not be told. */
  failure?: string;
  /** Pasted text has no name of its own. */
  isPasted?: boolean;
}

export function fileNameOf(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function isUnreadable({ failure }: Entry): boolean {
  return failure !== undefined;
}

/** Whether one is another version of the other. */
export function isSameFile(one: Entry, other: Entry): boolean {
  const isLocal = ({ url, arrival, isPasted }: Entry) => !url && !arrival && !isPasted;
  return one.path === other.path && isLocal(one) && isLocal(other);
}

/** It changes when the file does. */
export function stampOf({ size, lastModified }: File): string {
  return `${size} ${lastModified}`;
}

/** The order in which files are listed. */
export function comparePaths(one: string, other: string): number {
  collator ??= new Intl.Collator("en", { numeric: true });
  return collator.compare(one, other);
}

/** Made on first use, which would otherwise slow every start of the command. */
let collator: Intl.Collator | undefined;
