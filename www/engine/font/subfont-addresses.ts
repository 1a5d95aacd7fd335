// Lists the URLs at which a downloaded font's subfonts may be. `SubfontSearch` must be able to
// match the path of each URL to the subfont's name.

import { DEPTH_SUFFIXES } from "../../shared/names.ts";
import { resolvePath } from "./subfont-search.ts";

/** Most subfonts have the bare name, so asking for that first saves requests. */
const SUFFIXES = ["", ...DEPTH_SUFFIXES];
const FONT_TREE = ["lib", "font", "bit"];
/** `SubfontSearch` requires at least the file name and its parent folder to match. */
const MIN_TAIL_PARTS = 2;

/**
 * Returns the candidate URLs of a subfont, the likeliest first. `name` is treated only as a path,
 * so every URL has the font's origin.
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
 * Returns the candidate paths for an absolute name. Those in the font's own tree come first, and
 * the name itself last, since a server seldom has the font tree at its root.
 */
function candidatesForAbsolute(folder: string[], parts: string[]): string[][] {
  const isInTree = FONT_TREE.every((part, index) => parts[index] === part);
  const tail = parts.slice(
    -Math.max(MIN_TAIL_PARTS, isInTree ? parts.length - FONT_TREE.length : 0),
  );
  return [...treeRoots(folder, tail).map((root) => [...root, ...tail]), parts];
}

/**
 * Returns the folders, at or above the font's, that a path's tail may be relative to. `family` is
 * the first part of that tail.
 */
function treeRoots(folder: string[], [family = ""]: string[]): string[][] {
  const bitAt = folder.lastIndexOf("bit");
  const familyAt = folder.lastIndexOf(family);
  if (familyAt >= 0 && familyAt >= bitAt) return [folder.slice(0, familyAt)];
  if (bitAt >= 0) return [folder.slice(0, bitAt + 1)];
  return [folder.slice(0, -1), folder];
}
