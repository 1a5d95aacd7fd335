// Where a font that came from an address may have its subfonts. `SubfontSearch` finds each again.

/** Most subfonts have the bare name. The others have one for each depth of screen, best first. */
const SUFFIXES = ["", ".3", ".2", ".1", ".0"];
const FONT_TREE = ["lib", "font", "bit"];
/** `SubfontSearch` wants a file's name and its last folder to agree. */
const LEAST_ENDING = 2;

/** The likeliest comes first. `name` is only ever a path, so all have the font's origin. */
export function subfontAddresses(font: URL, name: string): URL[] {
  if (!["http:", "https:"].includes(font.protocol) || !isFileName(name)) return [];
  const folder = font.pathname.split("/").slice(1, -1);
  const places = name.startsWith("/")
    ? placesOfAbsolute(folder, resolve([], name))
    : [resolve(folder, name)];
  const paths = [...new Set(places.map((parts) => parts.join("/")))];
  return SUFFIXES.flatMap((suffix) =>
    paths.map((path) => new URL(`${font.origin}/${path}${suffix}`)),
  );
}

/** Not a folder's, and without half a surrogate pair, which no address can hold. */
function isFileName(name: string): boolean {
  return !["", ".", ".."].includes(name.split("/").at(-1) ?? "") && !/\p{Surrogate}/u.test(name);
}

function resolve(folder: string[], name: string): string[] {
  const parts = [...folder];
  for (const part of name.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(encodeURIComponent(part));
  }
  return parts;
}

/** A server seldom has the font tree at its root, so the name is tried as it stands last. */
function placesOfAbsolute(folder: string[], parts: string[]): string[][] {
  const isInTree = FONT_TREE.every((part, index) => parts[index] === part);
  const ending = parts.slice(
    -Math.max(LEAST_ENDING, isInTree ? parts.length - FONT_TREE.length : 0),
  );
  return [...topsOfTree(folder, ending).map((top) => [...top, ...ending]), parts];
}

/** The folders, at or above the font's, that a path with this `ending` may start from. */
function topsOfTree(folder: string[], [family = ""]: string[]): string[][] {
  const [bitAt, familyAt] = [folder.lastIndexOf("bit"), folder.lastIndexOf(family)];
  if (familyAt >= 0 && familyAt >= bitAt) return [folder.slice(0, familyAt)];
  if (bitAt >= 0) return [folder.slice(0, bitAt + 1)];
  return [folder.slice(0, -1), folder];
}
