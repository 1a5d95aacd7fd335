// A font has no glyphs of its own, so the subfonts that it names are served with it.

import { realpathSync } from "node:fs";
import { relative, sep } from "node:path";
import { inspect } from "../../www/lib/node.ts";
import { sniffFile } from "../detect.ts";
import { uniquePathPartsOf, urlOf } from "../inputs.ts";
import { type Subfonts, subfontsOf } from "../subfonts.ts";
import { warnOf } from "../terminal.ts";
import type { WatchedFile } from "./watcher.ts";

/**
 * Adds the subfonts of each font that was named on the command line. The viewer finds a subfont by
 * its path, so the font and its subfonts all get paths that start at the top folder of the font's
 * tree.
 */
export async function withSubfonts(files: WatchedFile[]): Promise<WatchedFile[]> {
  const fonts = new Map<WatchedFile, Subfonts>();
  for (const file of files.filter(({ isFromFolder }) => !isFromFolder)) {
    const subfonts = await subfontsOfFile(file);
    if (subfonts?.warning) warnOf(file.name, subfonts.warning);
    if (subfonts?.paths.length) fonts.set(file, subfonts);
  }
  if (fonts.size === 0) return files;

  const partsByTree = uniquePathPartsOf(Array.from(fonts.values(), ({ tree }) => tree));
  const pathPartsIn = (tree: string, path: string) =>
    [...(partsByTree.get(tree) ?? []), ...relative(tree, path).split(sep)].filter(Boolean);
  const offered = files.map((file) => {
    const font = fonts.get(file);
    return font
      ? {
          ...file,
          pathParts: [...pathPartsIn(font.tree, font.folder), ...file.pathParts.slice(-1)],
        }
      : file;
  });
  const served = new Set(files.map(({ path }) => realpathSync.native(path)));
  for (const { tree, paths } of fonts.values()) {
    for (const path of paths.filter((path) => !served.has(path))) {
      served.add(path);
      offered.push({
        name: path,
        path: Buffer.from(path),
        pathParts: pathPartsIn(tree, path),
        isFromFolder: true,
      });
    }
  }
  return offered;
}

/**
 * Finds the subfonts of a file, or returns undefined if it is not a font. Damage is ignored here,
 * since the viewer reports it.
 */
async function subfontsOfFile(file: WatchedFile): Promise<Subfonts | undefined> {
  const url = urlOf(file);
  if (!url || (await sniffFile(file.path)) !== "plan9-font") return undefined;
  const info = await inspect(url, { partial: true }).catch(() => undefined);
  return info?.font && subfontsOf(file, info.font);
}
