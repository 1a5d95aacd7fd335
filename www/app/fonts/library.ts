import { computed } from "@preact/signals";
import { SubfontSearch } from "../../engine/font/subfont-search.ts";
import type { SubfontFinder } from "../../engine/font/typeface.ts";
import { type Entry, isLost } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import type { fontService } from "./service.ts";

/** Finds a font's subfonts among the open files. */
export class SubfontLibrary {
  /** There is a new search whenever the open files change. */
  readonly search = computed(
    () => new SubfontSearch(this.#files.all.value.filter((entry) => !isLost(entry))),
  );
  readonly #files: FileSet;

  constructor(files: FileSet) {
    this.#files = files;
  }

  finderFor(font: Entry): SubfontFinder {
    const search = this.search.value;
    return (name) => {
      const found = search.find(font.path, name);
      const service = () => this.#files.pool.leastBusy().service<typeof fontService>("fonts");
      return found && (() => service().strip(found.file));
    };
  }
}
