// Which of the open files the gallery lists.

import type { Condition } from "../../lib/index.ts";
import type { Report } from "../../shared/file-list.ts";
import { fileNameOf } from "../../shared/names.ts";
import { FORMAT_NAMES, SUBFONT_NAME } from "../../shared/wording.ts";
import type { KnownEntry } from "../files/entry.ts";

export const CONDITION_FILTERS = {
  Damaged: ["damaged"],
  "Damaged or with warnings": ["damaged", "warnings", "unchecked"],
  "No problems": ["sound"],
} satisfies Record<string, Condition[]>;

export type ConditionFilter = keyof typeof CONDITION_FILTERS;

const KIND_WORDS = new Set(
  [...Object.values(FORMAT_NAMES), SUBFONT_NAME]
    .join(" ")
    .toLowerCase()
    .match(/[a-z]+/g),
);

/**
 * Each word must be in the path or in the name of the kind. A word for a kind, such as `font`, is
 * not looked for in the folders: a tree of fonts has it in every path.
 */
export function wordFilter(text: string): (file: Pick<KnownEntry, "path" | "kind">) => boolean {
  const words = text.toLowerCase().split(/\s+/).filter(Boolean);
  const has = (word: string, path: string, kindName: string) =>
    KIND_WORDS.has(word)
      ? fileNameOf(path).includes(word) || kindName.split(" ").includes(word)
      : `${path} ${kindName}`.includes(word);
  return ({ path, kind }) =>
    words.every((word) => has(word, path.toLowerCase(), kind.name.toLowerCase()));
}

export function meetsCondition(report: Report | undefined, filter: ConditionFilter): boolean {
  return CONDITION_FILTERS[filter].some((condition) => condition === report?.condition);
}
