// Lists the URLs to try for the subfonts of a downloaded font. `SubfontSearch` must be able to
// match the path of each URL to the subfont's name.

import { DEPTH_SUFFIXES } from "../../shared/names.ts";
import { resolvePath } from "./subfont-search.ts";

/** Most subfont files have no bit-depth suffix, so trying the bare name first saves requests. */
const SUFFIXES = ["", ...DEPTH_SUFFIXES];
const FONT_TREE = ["lib", "font", "bit"];
/**
 * The fewest trailing parts of a subfont's path that a URL keeps. `SubfontSearch` requires at least
 * the file name and its parent folder to match.
 */
const MIN_TAIL_PARTS = 2;

/**
 * Returns the candidate URLs of a subfont, the likeliest first. `name` is treated only as a path,
 * so every URL is on the same server as the font.
 */
export function subfontAddresses(font: URL, name: string): URL[] {
  if (!["http:", "https:"].includes(font.protocol) || !isFileName(name)) return [];
  const folder = font.pathname.split("/").slice(1, -1);
  const parts = resolvePath(folder, name.split("/").map(encodeURIComponent).join("/"));
  const candidates = name.startsWith("/") ? candidatesForAbsolute(folder, parts) : [parts];
  const paths = [...new Set(candidates.map((parts) => parts.join("/")))];
  return SUFFIXES.flatMap((suffix) =>
    paths.map((path) => new URL(`${font.origin}/${path}${suffix}`)),
  );
}

/**
 * Whether `name` names a file and not a folder, and has no lone surrogate, which a URL cannot
 * encode.
 */
function isFileName(name: string): boolean {
  return !["", ".", ".."].includes(name.split("/").at(-1) ?? "") && !/\p{Surrogate}/u.test(name);
}

/**
 * Returns the candidate paths for a subfont whose name is an absolute path. Paths near the font's
 * own folder come first. The absolute path itself comes last, since a server seldom has Plan 9's
 * font tree at its root.
 */
function candidatesForAbsolute(folder: string[], parts: string[]): string[][] {
  const isInTree = FONT_TREE.every((part, index) => parts[index] === part);
  const tail = parts.slice(
    -Math.max(MIN_TAIL_PARTS, isInTree ? parts.length - FONT_TREE.length : 0),
  );
  return [...treeRoots(folder, tail).map((root) => [...root, ...tail]), parts];
}

/**
 * Returns the folders, at or above the font's `folder`, that the trailing parts of a subfont's path
 * may be relative to. `family` is the first of those parts.
 */
function treeRoots(folder: string[], [family = ""]: string[]): string[][] {
  const bitAt = folder.lastIndexOf("bit");
  const familyAt = folder.lastIndexOf(family);
  if (familyAt >= 0 && familyAt >= bitAt) return [folder.slice(0, familyAt)];
  if (bitAt >= 0) return [folder.slice(0, bitAt + 1)];
  return [folder.slice(0, -1), folder];
}
