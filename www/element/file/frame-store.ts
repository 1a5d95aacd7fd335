import { framesFrom } from "../../lib/decode.ts";
import type { Picture, Source } from "../../lib/index.ts";
import { Cache } from "../cache.ts";

/** The options that decide which picture a file gives. */
export interface FrameChoice {
  frame: number;
  coalesce: boolean;
  firstEdition: boolean;
}

export interface Decoded extends Picture {
  /** Whether damage kept some of its pixels from being read. */
  isIncomplete: boolean;
}

export interface Watcher {
  onStart?(picture: Picture): void;
  onProgress?(done: number, total: number): void;
}

interface Cursor {
  next: FrameChoice;
  pictures: AsyncGenerator<Picture, void>;
  stop: AbortController;
}

const CACHE_BYTES = 256 << 20;
/** What a picture costs beyond its pixels, roughly. */
const INFO_BYTES = 16 << 10;

/** A file's decoded frames. It keeps its place, so that playing does not read from the start. */
export class FrameStore {
  readonly #source: Source;
  readonly #cache = new Cache<string, Decoded>(CACHE_BYTES);
  #cursor: Cursor | undefined;
  #watcher: Watcher = {};
  #queue: Promise<unknown> = Promise.resolve();

  constructor(source: Source) {
    this.#source = source;
  }

  get(choice: FrameChoice, watcher: Watcher = {}): Promise<Decoded> {
    const picture = this.#queue.then(
      () => this.#cache.get(keyOf(choice)) ?? this.#decode(choice, watcher),
    );
    this.#queue = picture.catch(() => {});
    return picture;
  }

  /** Ends any decoding that is under way. */
  stop(): void {
    this.#cursor?.stop.abort();
    void this.#cursor?.pictures.return();
    this.#cursor = undefined;
  }

  async #decode(choice: FrameChoice, watcher: Watcher): Promise<Decoded> {
    const cursor = this.#cursorFor(choice);
    try {
      // Composing needs every frame on the way, and scrubbing will ask for them.
      while (cursor.next.frame < choice.frame) await this.#advance(cursor, {});
      return await this.#advance(cursor, watcher);
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  async #advance(cursor: Cursor, watcher: Watcher): Promise<Decoded> {
    let painted = 0;
    this.#watcher = {
      onStart: watcher.onStart,
      onProgress(done, total) {
        painted = done;
        watcher.onProgress?.(done, total);
      },
    };
    const { value } = await cursor.pictures.next();
    if (!value) throw new RangeError(`frame ${cursor.next.frame + 1} cannot be read`);
    const picture = { ...value, isIncomplete: painted < value.width * value.height };
    this.#cache.set(keyOf(cursor.next), picture, picture.data.length + INFO_BYTES);
    cursor.next.frame++;
    return picture;
  }

  #cursorFor({ frame, coalesce, firstEdition }: FrameChoice): Cursor {
    const next = this.#cursor?.next;
    const isAlike = next?.coalesce === coalesce && next.firstEdition === firstEdition;
    const isOnTheWay = isAlike && (coalesce ? next.frame <= frame : next.frame === frame);
    if (this.#cursor && isOnTheWay) return this.#cursor;

    this.stop();
    const stop = new AbortController();
    const first = { frame, coalesce, firstEdition };
    const pictures = framesFrom(this.#source, {
      ...first,
      partial: true,
      details: true,
      signal: stop.signal,
      onStart: (picture) => this.#watcher.onStart?.(picture),
      onProgress: (done, total) => this.#watcher.onProgress?.(done, total),
    });
    this.#cursor = { next: first, pictures, stop };
    return this.#cursor;
  }
}

function keyOf({ frame, coalesce, firstEdition }: FrameChoice): string {
  return `${frame} ${coalesce} ${firstEdition}`;
}
