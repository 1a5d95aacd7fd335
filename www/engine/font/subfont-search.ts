// Finds a font's subfonts among the files that the user has opened. The paths in a font are only
// compared with those files' paths, and are never opened.

import { DEPTH_SUFFIXES, fileNameOf } from "../../shared/names.ts";

export class SubfontSearch<File extends { path: string }> {
  readonly #byName = new Map<string, File[]>();

  constructor(files: readonly File[]) {
    for (const file of files) {
      const namesakes = this.#byName.get(fileNameOf(file.path));
      if (namesakes) namesakes.push(file);
      else this.#byName.set(fileNameOf(file.path), [file]);
    }
  }

  /**
   * Returns the file that best matches a subfont's name. Paths are compared from the end, because a
   * dropped folder lacks the start of an absolute path, and loose files have no folder at all. The
   * file names must match. If both paths have a parent folder, those folders must match too.
   */
  find(fontPath: string, name: string): File | undefined {
    const folder = fontPath.split("/").slice(0, -1);
    for (const suffix of [...DEPTH_SUFFIXES, ""]) {
      const wanted = resolvePath(folder, name + suffix);
      let best: { file: File; shared: number } | undefined;
      for (const file of this.#byName.get(wanted.at(-1) ?? "") ?? []) {
        const parts = file.path.split("/");
        const shared = commonTailLength(parts, wanted);
        if (shared === parts.length && shared === wanted.length) return file;
        const agrees = shared >= Math.min(2, parts.length, wanted.length);
        if (agrees && shared > (best?.shared ?? 0)) best = { file, shared };
      }
      if (best) return best.file;
    }
    return undefined;
  }
}

/** Resolves `name` against `folder`, and returns the parts of the resulting path. */
export function resolvePath(folder: string[], name: string): string[] {
  const parts = name.startsWith("/") ? [] : [...folder];
  for (const part of name.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts;
}

function commonTailLength(one: string[], other: string[]): number {
  let count = 0;
  while (count < Math.min(one.length, other.length) && one.at(-1 - count) === other.at(-1 - count))
    count++;
  return count;
}
