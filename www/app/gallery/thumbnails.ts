import { sample } from "../../engine/font/sample.ts";
import { type SubfontFinder, Typeface } from "../../engine/font/typeface.ts";
import { Cache } from "../../shared/cache.ts";
import type { KnownEntry } from "../files/file-set.ts";
import { POOL_SIZE } from "../rpc/pool.ts";
import { Semaphore } from "./semaphore.ts";
import type { galleryService, Thumbnail } from "./service.ts";

/** In CSS pixels. */
export const THUMBNAIL_SIDE = 128;
const CACHE_BYTES = 96 << 20;
/** One more than there are workers, which also wait for reads. */
const MOST_AT_ONCE = POOL_SIZE + 1;

/** Makes thumbnails in the order asked, except those that have scrolled away meanwhile. */
export class Thumbnails {
  readonly #service: typeof galleryService;
  readonly #finderFor: (font: KnownEntry) => SubfontFinder;
  readonly #cache = new Cache<File, Thumbnail>(CACHE_BYTES);
  readonly #semaphore = new Semaphore(MOST_AT_ONCE);

  constructor(service: typeof galleryService, finderFor: (font: KnownEntry) => SubfontFinder) {
    this.#service = service;
    this.#finderFor = finderFor;
  }

  cached(entry: KnownEntry): Thumbnail | undefined {
    return this.#cache.get(entry.file);
  }

  async get(entry: KnownEntry, signal: AbortSignal): Promise<Thumbnail> {
    const make = async () => {
      const [file, thumbnail] = [entry.file, await this.#make(entry)];
      this.#cache.set(file, thumbnail, 1000 + (thumbnail.pixels?.data.length ?? 0));
      return thumbnail;
    };
    return this.cached(entry) ?? this.#semaphore.run(make, signal);
  }

  /** A font's thumbnail depends on the other files. */
  forgetFonts(entries: KnownEntry[]): void {
    for (const { format, file } of entries) if (format === "plan9-font") this.#cache.delete(file);
  }

  async #make(entry: KnownEntry): Promise<Thumbnail> {
    const side = Math.round(THUMBNAIL_SIDE * Math.max(2, devicePixelRatio));
    const { font, ...thumbnail } = await this.#service.thumbnail(entry.file, entry.format, side);
    if (!font) return thumbnail;
    const typeface = new Typeface(font, this.#finderFor(entry));
    return typeface.size > 0 ? { ...thumbnail, ...(await sample(typeface)) } : thumbnail;
  }
}
