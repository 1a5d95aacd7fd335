// The gallery's filters: by search words, and by `Condition`, such as "damaged".

import type { Condition } from "../../lib/index.ts";
import type { CheckReport } from "../../shared/file-list.ts";
import { fileNameOf } from "../../shared/names.ts";
import { FORMAT_NAMES, SUBFONT_NAME } from "../../shared/wording.ts";
import type { KnownEntry } from "../files/entry.ts";

export const CONDITION_FILTERS = {
  Damaged: ["damaged"],
  "Damaged or with warnings": ["damaged", "warnings", "unchecked"],
  "No problems": ["sound"],
} satisfies Record<string, Condition[]>;

export type ConditionFilter = keyof typeof CONDITION_FILTERS;

export const SPACINGS = ["monospaced", "proportional"] as const;
export type Spacing = (typeof SPACINGS)[number];

const KIND_WORDS = new Set(
  [...Object.values(FORMAT_NAMES), SUBFONT_NAME]
    .join(" ")
    .toLowerCase()
    .match(/[a-z]+/g),
);

/**
 * Normalises text for matching: its case, and its Unicode form, since a name may have `é` as one
 * code point or as two.
 */
function folded(text: string): string {
  return text.normalize().toLowerCase();
}

function wordsOf(text: string): string[] {
  return folded(text).split(/\s+/).filter(Boolean);
}

export function asksForSpacing(text: string): boolean {
  return SPACINGS.some((spacing) => wordsOf(text).includes(spacing));
}

/**
 * Returns the predicate for the filter `text`. Each word must do one of these:
 *
 * - occur in the file's path;
 * - occur in the name of the file's `Kind`;
 * - be the font's `Spacing`, such as `monospaced`.
 *
 * A word that names a kind, such as `font`, is not matched against folder names, since every path
 * in a tree of fonts contains that word.
 */
export function wordFilter(
  text: string,
): (file: Pick<KnownEntry, "path" | "kind">, spacing?: Spacing) => boolean {
  const words = wordsOf(text);
  const has = (word: string, path: string, kindName: string) =>
    KIND_WORDS.has(word)
      ? fileNameOf(path).includes(word) || kindName.split(" ").includes(word)
      : `${path} ${kindName} ${kindName.replace("plan 9", "plan9")}`.includes(word);
  return ({ path, kind }, spacing) =>
    words.every((word) => word === spacing || has(word, folded(path), folded(kind.name)));
}

export function meetsCondition(report: CheckReport | undefined, filter: ConditionFilter): boolean {
  return CONDITION_FILTERS[filter].some((condition) => condition === report?.condition);
}
