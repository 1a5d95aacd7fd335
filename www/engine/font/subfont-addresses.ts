// Where a font that came from an address may have its subfonts. `SubfontSearch` finds each again.

import { DEPTH_SUFFIXES } from "../../shared/names.ts";
import { resolvePath } from "./subfont-search.ts";

/** Most subfonts have the bare name, so asking for that first saves requests. */
const SUFFIXES = ["", ...DEPTH_SUFFIXES];
const FONT_TREE = ["lib", "font", "bit"];
/** `SubfontSearch` wants a file's name and its last folder to agree. */
const MIN_TAIL_PARTS = 2;

/** The likeliest comes first. `name` is only ever a path, so all have the font's origin. */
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

/** Not a folder's, and without half a surrogate pair, which no address can hold. */
function isFileName(name: string): boolean {
  return !["", ".", ".."].includes(name.split("/").at(-1) ?? "") && !/\p{Surrogate}/u.test(name);
}

/** A server seldom has the font tree at its root, so the name is tried as it stands last. */
function candidatesForAbsolute(folder: string[], parts: string[]): string[][] {
  const isInTree = FONT_TREE.every((part, index) => parts[index] === part);
  const tail = parts.slice(
    -Math.max(MIN_TAIL_PARTS, isInTree ? parts.length - FONT_TREE.length : 0),
  );
  return [...treeRoots(folder, tail).map((root) => [...root, ...tail]), parts];
}

/** The folders, at or above the font's, that a path with this `tail` may start from. */
function treeRoots(folder: string[], [family = ""]: string[]): string[][] {
  const bitAt = folder.lastIndexOf("bit");
  const familyAt = folder.lastIndexOf(family);
  if (familyAt >= 0 && familyAt >= bitAt) return [folder.slice(0, familyAt)];
  if (bitAt >= 0) return [folder.slice(0, bitAt + 1)];
  return [folder.slice(0, -1), folder];
}
