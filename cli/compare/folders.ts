// Pairs the pictures of two folders by their relative paths.

import type { Format } from "../../www/lib/index.ts";
import { hasOwnExtension, PNG_EXTENSION, withoutFormat } from "../../www/shared/names.ts";
import { selectKnown } from "../detect.ts";
import { gather, type Input, isFolder, NON_FILE, type Omissions } from "../inputs.ts";
import { warnOf } from "../terminal.ts";

/** Two files to compare, or one file that has no counterpart in the other folder. */
export type FilePair =
  { a: Input; b: Input } | { a: Input; b?: undefined } | { a?: undefined; b: Input };

export interface FolderListing {
  pictures: Input[];
  skippedCount: number;
}

const FONT = /\.font(\.\w+)?$/i;

/**
 * Lists the pictures in a folder. A file with a picture's extension counts even if its format is
 * not recognised, so that damage to its first bytes is not overlooked.
 */
export async function picturesIn(
  folder: string,
  onFailure: Omissions["onFailure"],
): Promise<FolderListing> {
  let skippedCount = 0;
  const onNonFile = (name: string) => {
    // A symbolic link is not followed. If it may lead to pictures, report a failure, so that
    // pictures that were never compared do not pass as equal.
    if (hasPictureExtension(name) || isFolder(name)) return onFailure(name, new Error(NON_FILE));
    skippedCount++;
    warnOf(name, NON_FILE);
  };
  const isPicture = (format: Format | "png" | undefined, { name }: Input) => {
    const isWanted = format ? format !== "plan9-font" : hasPictureExtension(name);
    if (!isWanted) skippedCount++;
    return isWanted;
  };
  const pictures = await selectKnown(
    gather([folder], { onFailure, onNonFile }),
    isPicture,
    onFailure,
  );
  return { pictures, skippedCount };
}

/**
 * Pairs files whose paths are equal except for their formats' extensions.
 *
 * Longer matches are paired first, so `a.bit` pairs with `a.bit.png`, and `a.pic` with `a.pic.png`.
 * If two files match equally well, neither is paired. The result is in the order of list `a`,
 * followed by the unpaired files of list `b`.
 */
export function paired(a: Input[], b: Input[]): FilePair[] {
  const byStemInA = byStem(a);
  const byStemInB = byStem(b);
  const partners = new Map<Input, Input>();
  const bestOf = (candidates: Candidate[] = []) => {
    const free = candidates.filter(({ input }) => !partners.has(input));
    const [best, next] = free.sort((one, other) => one.extensionCount - other.extensionCount);
    return best?.extensionCount === next?.extensionCount ? undefined : best?.input;
  };
  for (const stem of [...byStemInA.keys()].sort((one, other) => other.length - one.length)) {
    const one = bestOf(byStemInA.get(stem));
    const other = bestOf(byStemInB.get(stem));
    if (one && other) partners.set(one, other).set(other, one);
  }
  const pairOf = (input: Input): FilePair => {
    const partner = partners.get(input);
    return partner ? { a: input, b: partner } : { a: input };
  };
  return [
    ...a.map(pairOf),
    ...b.filter((input) => !partners.has(input)).map((input) => ({ b: input })),
  ];
}

interface Candidate {
  input: Input;
  /** How many extensions were removed from the input's path to get the stem. */
  extensionCount: number;
}

/**
 * Indexes each file by its whole path and by each of its stems. A stem is the path with one or more
 * format extensions removed: `a.bit.png` has the stems `a.bit` and `a`.
 */
function byStem(inputs: Input[]): Map<string, Candidate[]> {
  const stems = new Map<string, Candidate[]>();
  for (const input of inputs) {
    const folders = input.pathParts.slice(0, -1);
    for (const [extensionCount, name] of stemsOf(input.pathParts.at(-1) ?? "").entries()) {
      const stem = [...folders, name].join("/");
      stems.set(stem, [...(stems.get(stem) ?? []), { input, extensionCount }]);
    }
  }
  return stems;
}

function stemsOf(name: string): string[] {
  const shorter = PNG_EXTENSION.test(name) ? name.replace(PNG_EXTENSION, "") : withoutFormat(name);
  return shorter === name ? [name] : [name, ...stemsOf(shorter)];
}

function hasPictureExtension(name: string): boolean {
  return PNG_EXTENSION.test(name) || (hasOwnExtension(name) && !FONT.test(name));
}
