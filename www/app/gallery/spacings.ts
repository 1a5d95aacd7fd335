import { signal } from "@preact/signals";
import pMap from "p-map";
import { throttled } from "../../shared/throttled.ts";
import type { KnownEntry } from "../files/entry.ts";
import { POOL_CONCURRENCY } from "../rpc/pool.ts";
import type { Spacing } from "./filter.ts";
import type { Thumbnail } from "./service.ts";
import type { Thumbnails } from "./thumbnails.ts";

/** Notifications are throttled, since each one makes the gallery filter its whole list again. */
const NOTIFY_MS = 100;

/**
 * Records which fonts are monospaced, for the filter. The answer comes from a font's thumbnail, but
 * is stored here because thumbnails can be evicted from their cache.
 */
export class Spacings {
  readonly #thumbnails: Thumbnails;
  /** Each measured font's spacing, by thumbnail key. A font without glyphs has no spacing. */
  readonly #measured = new Map<string, Spacing | undefined>();
  readonly #revision = signal(0);
  readonly #notifySoon = throttled(() => this.#revision.value++, NOTIFY_MS);

  constructor(thumbnails: Thumbnails) {
    this.#thumbnails = thumbnails;
  }

  isMeasured(font: KnownEntry): boolean {
    void this.#revision.value;
    return this.#measured.has(this.#thumbnails.keyOf(font));
  }

  of(font: KnownEntry): Spacing | undefined {
    void this.#revision.value;
    return this.#measured.get(this.#thumbnails.keyOf(font));
  }

  async measureAll(fonts: KnownEntry[], signal: AbortSignal): Promise<void> {
    const measure = async (font: KnownEntry) => {
      const key = this.#thumbnails.keyOf(font);
      if (this.#measured.has(key)) return;
      const thumbnail = await this.#thumbnails.get(font, signal).catch(() => undefined);
      signal.throwIfAborted();
      this.#measured.set(key, thumbnail && spacingOf(thumbnail));
      this.#notifySoon();
    };
    await pMap(fonts, measure, { concurrency: POOL_CONCURRENCY, signal });
  }
}

export function spacingOf({ metrics }: Thumbnail): Spacing | undefined {
  return metrics && (metrics.isMonospaced ? "monospaced" : "proportional");
}
