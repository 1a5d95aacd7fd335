import { sample } from "../../engine/font/sample.ts";
import { Typeface } from "../../engine/font/typeface.ts";
import { Cache } from "../../shared/cache.ts";
import type { KnownEntry } from "../files/entry.ts";
import type { FileSet } from "../files/file-set.ts";
import type { SubfontLibrary } from "../fonts/library.ts";
import type { Remote } from "../rpc/remote.ts";
import type { galleryService, Thumbnail } from "./service.ts";

/** The width and height of a thumbnail's box, in CSS pixels. */
export const THUMBNAIL_SIDE = 128;
const CACHE_BYTES = 96 << 20;

/**
 * Makes and caches thumbnails, in request order. A queued request is dropped if its signal aborts,
 * as when its card scrolls out of view.
 */
export class Thumbnails {
  readonly #files: FileSet;
  readonly #subfonts: SubfontLibrary;
  readonly #cache = new Cache<string, Thumbnail>(CACHE_BYTES);

  constructor(files: FileSet, subfonts: SubfontLibrary) {
    this.#files = files;
    this.#subfonts = subfonts;
  }

  /** Returns the cache key. A font's thumbnail also depends on which other files are open. */
  keyOf({ version, kind }: KnownEntry): string {
    return kind.format === "plan9-font" ? `${version} ${this.#files.revision}` : `${version}`;
  }

  cached(entry: KnownEntry): Thumbnail | undefined {
    return this.#cache.get(this.keyOf(entry));
  }

  async get(entry: KnownEntry, signal: AbortSignal): Promise<Thumbnail> {
    const key = this.keyOf(entry);
    const make = (worker: Remote) => this.#make(entry, worker);
    const thumbnail = this.#cache.get(key) ?? (await this.#files.pool.run(make, signal));
    this.#cache.set(key, thumbnail, 1000 + (thumbnail.pixels?.data.length ?? 0));
    return thumbnail;
  }

  async #make(entry: KnownEntry, worker: Remote): Promise<Thumbnail> {
    const side = Math.round(THUMBNAIL_SIDE * Math.max(2, devicePixelRatio));
    const service = worker.service<typeof galleryService>("gallery");
    const { font, ...thumbnail } = await service.thumbnail(entry.file, entry.kind.format, side);
    if (!font) return thumbnail;
    const typeface = new Typeface(font, this.#subfonts.finderFor(entry));
    return typeface.size > 0 ? { ...thumbnail, ...(await sample(typeface)) } : thumbnail;
  }
}
