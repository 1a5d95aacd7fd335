// Where a font that came from an address may have its subfonts. `SubfontSearch` finds each again.

import { DEPTH_SUFFIXES } from "../../shared/names.ts";
import { resolvePath } from "./subfont-search.ts";

/** Most subfonts have the bare name, so asking for that first saves requests. */
const SUFFIXES = ["", ...DEPTH_SUFFIXES];
const FONT_TREE = ["lib", "font", "bit"];
/** `SubfontSearch` wants a file's name and its last folder to agree. */
const MIN_ENDING = 2;

/** The likeliest comes first. `name` is only ever a path, so all have the font's origin. */
export function subfontAddresses(font: URL, name: string): URL[] {
  if (!["http:", "https:"].includes(font.protocol) || !isFileName(name)) return [];
  const folder = font.pathname.split("/").slice(1, -1);
  const parts = resolvePath(folder, name.split("/").map(encodeURIComponent).join("/"));
  const places = name.startsWith("/") ? placesOfAbsolute(folder, parts) : [parts];
  const paths = [...new Set(places.map((parts) => parts.join("/")))];
  return SUFFIXES.flatMap((suffix) =>
    paths.map((path) => new URL(`${font.origin}/${path}${suffix}`)),
  );
}

/** Not a folder's, and without half a surrogate pair, which no address can hold. */
function isFileName(name: string): boolean {
  return !["", ".", ".."].includes(name.split("/").at(-1) ?? "") && !/\p{Surrogate}/u.test(name);
}

/** A server seldom has the font tree at its root, so the name is tried as it stands last. */
function placesOfAbsolute(folder: string[], parts: string[]): string[][] {
  const isInTree = FONT_TREE.every((part, index) => parts[index] === part);
  const ending = parts.slice(-Math.max(MIN_ENDING, isInTree ? parts.length - FONT_TREE.length : 0));
  return [...topsOfTree(folder, ending).map((top) => [...top, ...ending]), parts];
}

/** The folders, at or above the font's, that a path with this `ending` may start from. */
function topsOfTree(folder: string[], [family = ""]: string[]): string[][] {
  const bitAt = folder.lastIndexOf("bit");
  const familyAt = folder.lastIndexOf(family);
  if (familyAt >= 0 && familyAt >= bitAt) return [folder.slice(0, familyAt)];
  if (bitAt >= 0) return [folder.slice(0, bitAt + 1)];
  return [folder.slice(0, -1), folder];
}
