import { computed } from "@preact/signals";
import { SubfontSearch } from "../../engine/font/subfont-search.ts";
import type { SubfontFinder } from "../../engine/font/typeface.ts";
import { type Entry, hasFailedEntirely } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import type { fontService } from "./service.ts";

/** Finds a font's subfonts among the open files. */
export class SubfontLibrary {
  /** An index of the open files, which is rebuilt whenever they change. */
  readonly search = computed(
    () => new SubfontSearch(this.#files.all.value.filter((entry) => !hasFailedEntirely(entry))),
  );
  readonly #files: FileSet;

  constructor(files: FileSet) {
    this.#files = files;
  }

  finderFor(font: Entry): SubfontFinder {
    const search = this.search.value;
    return (name) => {
      const found = search.find(font.path, name);
      return found && (() => this.#service.strip(found.file));
    };
  }

  /** The names of the subfonts that a font uses, and that are not among the open files. */
  async missingOf(font: Entry): Promise<string[]> {
    const names = new Set((await this.#service.ranges(font.file)).map(({ name }) => name));
    return [...names].filter((name) => !this.search.value.find(font.path, name));
  }

  /**
   * Returns the code point of a subfont's first glyph. It is taken from the first of the opened
   * `.font` files that is in the subfont's folder and uses the subfont.
   */
  async firstCodeOf(subfont: Entry, signal: AbortSignal): Promise<number | undefined> {
    const folderOf = ({ path }: Entry) => path.slice(0, path.lastIndexOf("/") + 1);
    const fonts = this.#files.known.value.filter(
      (entry) => entry.kind.format === "plan9-font" && folderOf(entry) === folderOf(subfont),
    );
    const search = new SubfontSearch([subfont]);
    for (const font of fonts) {
      signal.throwIfAborted();
      const range = (await this.#service.ranges(font.file)).find(
        ({ name, min, offset }) => min >= offset && search.find(font.path, name),
      );
      if (range) return range.min - range.offset;
    }
    return undefined;
  }

  get #service(): typeof fontService {
    return this.#files.pool.leastBusy().service<typeof fontService>("fonts");
  }
}
