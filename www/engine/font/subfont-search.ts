// A font's paths are only ever compared with those of the files that the user handed over.

import type { Entry } from "../../shared/entry.ts";

/** Plan 9 tries a subfont for each depth of screen before the bare name. */
const DEPTH_SUFFIXES = [".3", ".2", ".1", ".0", ""];

export const isNamedAsFont = ({ path }: Entry): boolean => path.endsWith(".font");

export class SubfontSearch {
  readonly #byName = new Map<string, Entry[]>();

  constructor(entries: Entry[]) {
    for (const entry of entries) {
      const namesakes = this.#byName.get(entry.file.name);
      if (namesakes) namesakes.push(entry);
      else this.#byName.set(entry.file.name, [entry]);
    }
  }

  /**
   * A dropped tree lacks the top of an absolute path, and loose files lack all of it, so paths are
   * compared from their ends. They must agree as far as one goes, or in the last folder at least.
   */
  find(fontPath: string, name: string): Entry | undefined {
    for (const suffix of DEPTH_SUFFIXES) {
      const wanted = resolve(fontPath, name + suffix);
      let best: { entry: Entry; shared: number } | undefined;
      for (const entry of this.#byName.get(wanted.at(-1) ?? "") ?? []) {
        const parts = entry.path.split("/");
        const shared = sharedEnding(parts, wanted);
        if (shared === parts.length && shared === wanted.length) return entry;
        const agrees = shared >= Math.min(2, parts.length, wanted.length);
        if (agrees && shared > (best?.shared ?? 0)) best = { entry, shared };
      }
      if (best) return best.entry;
    }
    return undefined;
  }
}

function resolve(fontPath: string, name: string): string[] {
  const parts = name.startsWith("/") ? [] : fontPath.split("/").slice(0, -1);
  for (const part of name.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts;
}

function sharedEnding(one: string[], other: string[]): number {
  let count = 0;
  while (count < Math.min(one.length, other.length) && one.at(-1 - count) === other.at(-1 - count))
    count++;
  return count;
}
