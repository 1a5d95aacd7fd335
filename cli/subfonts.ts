// Finds on the disk the subfonts (glyph files) that a Plan 9 `.font` names. A font can name any
// path, so a file is accepted only if it really is a subfont and lies inside the folder tree that
// holds the font.

import { realpathSync } from "node:fs";
import { basename, dirname, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Font } from "../www/lib/index.ts";
import { inspect } from "../www/lib/node.ts";
import { DEPTH_SUFFIXES } from "../www/shared/names.ts";
import { clipped, counted } from "../www/shared/wording.ts";
import { type Input, urlOf } from "./inputs.ts";
import { statsOfFile } from "./paths.ts";

export interface Subfonts {
  /** The real path of the font's folder. */
  folder: string;
  /** The real path of the top folder of the tree that holds the font. */
  tree: string;
  /** The real paths of the subfonts that were found. */
  paths: string[];
  /** Says which subfonts are missing, if any are. */
  warning?: string;
}

/** The name of the top folder of fonts in Plan 9, in Inferno and in plan9port, respectively. */
const TREE_NAMES = ["bit", "fonts", "font"];
/**
 * A subfont with an absolute path is searched for by the last parts of that path. At least a folder
 * name and the file name must match.
 */
const MIN_SUFFIX_PARTS = 2;
const MAX_SUFFIX_PARTS = 8;
const MAX_LISTED_NAMES = 3;
const MAX_NAME_LENGTH = 80;
/**
 * Limits how much of a compressed file is decompressed to test whether it is a subfont. Real
 * subfonts are far smaller.
 */
const LIMITS = { maxUnwrappedBytes: 64 << 20 };

/** Whether each real path is a subfont. Cached, since fonts share their subfonts. */
const verdicts = new Map<string, Promise<boolean>>();

/**
 * Finds the subfonts that a font names. Returns undefined if there is no folder to search, because
 * the font comes from a pipe or its path is not UTF-8.
 */
export async function subfontsOf(input: Input, font: Font): Promise<Subfonts | undefined> {
  const url = urlOf(input);
  if (!url || !statsOfFile(url)) return undefined;
  const folder = dirname(realpathSync.native(url));
  const searchRoots = searchRootsOf(folder);
  const tree = searchRoots.at(-1) ?? folder;
  const names = new Set(font.ranges.map(({ name }) => name));
  const paths = new Set<string>();
  const missing: string[] = [];
  for (const name of names) {
    const path = await firstSubfont(candidatePathsFor(name, searchRoots), tree);
    if (path) paths.add(path);
    else missing.push(name);
  }
  const warning = missing.length > 0 ? describeMissing(missing, names.size) : undefined;
  return { folder, tree, paths: [...paths], warning };
}

/**
 * Returns the font's folder and its ancestors, up to the top of the font's tree. The top is the
 * nearest ancestor with one of the `TREE_NAMES`, or else the parent of the font's folder.
 */
function searchRootsOf(folder: string): string[] {
  const folders = [folder];
  for (let path = folder; dirname(path) !== path; path = dirname(path)) folders.push(dirname(path));
  const top = folders.findIndex((path, index) => index > 0 && TREE_NAMES.includes(basename(path)));
  return folders.slice(0, Math.max(1, top) + 1);
}

/**
 * Returns the paths to try for a subfont's name. A relative name starts from the font's folder. An
 * absolute name is seldom right once the fonts have been copied elsewhere, so its last parts are
 * tried below each of the `searchRoots`.
 */
function candidatePathsFor(name: string, searchRoots: string[]): string[] {
  if (!name.startsWith("/")) return [join(searchRoots[0] ?? "", name)];
  const parts = name.split("/").filter(Boolean).slice(-MAX_SUFFIX_PARTS);
  const suffixes = parts.map((_, start) => parts.slice(start));
  return suffixes
    .filter((suffix, start) => start === 0 || suffix.length >= MIN_SUFFIX_PARTS)
    .flatMap((suffix) => searchRoots.map((root) => join(root, ...suffix)));
}

async function firstSubfont(candidates: string[], tree: string): Promise<string | undefined> {
  for (const candidate of candidates) {
    for (const suffix of [...DEPTH_SUFFIXES, ""]) {
      const path = statsOfFile(candidate + suffix) && realpathSync.native(candidate + suffix);
      if (path?.startsWith(join(tree, sep)) && (await isSubfont(path))) return path;
    }
  }
  return undefined;
}

function isSubfont(path: string): Promise<boolean> {
  const verdict =
    verdicts.get(path) ??
    inspect(pathToFileURL(path), { partial: true, limits: LIMITS }).then(
      ({ subfont }) => subfont !== undefined,
      () => false,
    );
  verdicts.set(path, verdict);
  return verdict;
}

function describeMissing(missing: string[], total: number): string {
  const names = missing.slice(0, MAX_LISTED_NAMES).map((name) => clipped(name, MAX_NAME_LENGTH));
  const more = missing.length > MAX_LISTED_NAMES ? ", …" : "";
  const subject =
    total === 1 ? "its subfont" : `${missing.length} of its ${counted(total, "subfont")}`;
  return `${subject} ${missing.length === 1 ? "is" : "are"} missing (${names.join(", ")}${more})`;
}
