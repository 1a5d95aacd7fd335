import { decode, type Picture, type PixelFormat, type Source } from "../lib/index.ts";
import { framesFrom } from "../lib/internal.ts";
import { Cache } from "../shared/cache.ts";
import { type Outline, startFor } from "./outline.ts";

/** The options that determine which picture is decoded from a file. */
export interface FrameChoice {
  frame: number;
  coalesce: boolean;
  firstEdition: boolean;
}

interface DecodeCallbacks<Format extends PixelFormat> {
  onStart?(picture: Picture<Format>): void;
  onProgress?(done: number, total: number): void;
}

/** A running decoder that yields consecutive frames. */
interface FrameCursor<Format extends PixelFormat> {
  /** The frame that `pictures` yields next. */
  next: FrameChoice;
  pictures: AsyncGenerator<Picture<Format>, void>;
  stop: AbortController;
  /** The frame that the cursor started at. */
  first: number;
  /** The size of the largest picture that the cursor has yielded. */
  maxPictureBytes: number;
}

/** Keep the readable part of a damaged file, and collect the details that the panels list. */
export const DECODE_OPTIONS = { partial: true, details: true };
/**
 * A `FrameCursor` is replaced after decoding about this many bytes. Otherwise its `maxDecodedBytes`
 * limit, which is much higher, would end a long animation.
 */
const MAX_CURSOR_BYTES = 4 * 2 ** 30;
const CACHE_BYTES = 256 << 20;
/** The estimated memory of a picture's `FrameInfo`, without its lists. */
const INFO_BYTES = 16 << 10;
/**
 * The estimated memory of one item in a `FrameInfo`'s lists, such as a field or a palette entry.
 */
const ITEM_BYTES = 160;

/**
 * Decodes and caches a file's frames. It keeps its decoder between calls, so that playback does not
 * read from the start of the file for each frame.
 */
export class FrameStore<Format extends PixelFormat> {
  /**
   * The list of the file's frames. Once it is set, a frame can be decoded without reading the
   * frames before it.
   */
  outline: Outline | undefined;
  readonly #source: Source;
  readonly #pixelFormat: Format;
  readonly #cache = new Cache<string, Picture<Format>>(CACHE_BYTES);
  /** The key frames (see `Outline.keyFrames`) that have been decoded without damage. */
  readonly #intactKeyFrames = new Set<number>();
  #cursor: FrameCursor<Format> | undefined;
  #callbacks: DecodeCallbacks<Format> = {};
  #queue: Promise<unknown> = Promise.resolve();

  constructor(source: Source, pixelFormat: Format) {
    this.#source = source;
    this.#pixelFormat = pixelFormat;
  }

  /** Returns a frame, from the cache if possible. Calls run one at a time, in order. */
  get(choice: FrameChoice, callbacks: DecodeCallbacks<Format> = {}): Promise<Picture<Format>> {
    const picture = this.#queue.then(
      () => this.#cache.get(keyOf(choice)) ?? this.#decode(choice, callbacks),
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

  async #decode(choice: FrameChoice, callbacks: DecodeCallbacks<Format>): Promise<Picture<Format>> {
    // Composing can start at a key frame only if that frame is intact, so decode it first.
    const keyFrame = choice.coalesce
      ? startFor(this.outline, choice.frame, true)?.frame
      : undefined;
    if (keyFrame && keyFrame < choice.frame && !this.#intactKeyFrames.has(keyFrame)) {
      await this.#decode({ ...choice, frame: keyFrame }, {});
    }
    const cursor = this.#cursorFor(choice);
    try {
      // Composing decodes every frame up to the wanted one. All are cached, to speed up scrubbing.
      while (cursor.next.frame <= choice.frame) {
        this.#callbacks = cursor.next.frame === choice.frame ? callbacks : {};
        const { value: picture } = await cursor.pictures.next();
        if (!picture) break;
        const { frame } = picture;
        if (choice.coalesce && frame > 0 && this.outline?.keyFrames[frame]) {
          if (picture.info.isIncomplete) return await this.#decodeFromStart(choice, callbacks);
          this.#intactKeyFrames.add(frame);
        }
        cursor.maxPictureBytes = Math.max(cursor.maxPictureBytes, picture.data.byteLength);
        this.#cache.set(keyOf({ ...choice, frame }), picture, estimatedBytesOf(picture));
        cursor.next.frame = frame + 1;
        if (frame === choice.frame) return picture;
      }
      // The frame is damaged or missing. Decoding it alone throws the error that says why.
      const alone = { frame: choice.frame, partial: true, signal: cursor.stop.signal };
      return await decode(this.#source, { ...alone, pixelFormat: this.#pixelFormat });
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  /**
   * Decodes from the file's first frame, without using the `Outline` to seek. This is needed when a
   * key frame is damaged, because earlier frames show through its missing parts.
   */
  #decodeFromStart(
    choice: FrameChoice,
    callbacks: DecodeCallbacks<Format>,
  ): Promise<Picture<Format>> {
    this.stop();
    this.outline = undefined;
    return this.#decode(choice, callbacks);
  }

  /**
   * Returns a cursor from which to decode the frame. The current cursor is reused if all these
   * hold:
   *
   * - it has the same options;
   * - it has not passed the frame, and a new cursor could not start any nearer;
   * - it will stay within `MAX_CURSOR_BYTES`.
   */
  #cursorFor({ frame, coalesce, firstEdition }: FrameChoice): FrameCursor<Format> {
    const next = this.#cursor?.next;
    const startAt = startFor(this.outline, frame, coalesce);
    const hasSameOptions = next?.coalesce === coalesce && next.firstEdition === firstEdition;
    const earliest = coalesce ? (startAt?.frame ?? 0) : frame;
    const isOnTheWay = hasSameOptions && earliest <= next.frame && next.frame <= frame;
    const isWithinBudget = ({ first, maxPictureBytes }: FrameCursor<Format>) =>
      (frame - first) * maxPictureBytes < MAX_CURSOR_BYTES;
    if (this.#cursor && isOnTheWay && isWithinBudget(this.#cursor)) return this.#cursor;

    this.stop();
    const stop = new AbortController();
    const first = { frame, coalesce, firstEdition };
    const pictures = framesFrom(this.#source, {
      ...first,
      startAt,
      ...DECODE_OPTIONS,
      pixelFormat: this.#pixelFormat,
      signal: stop.signal,
      onStart: (picture) => this.#callbacks.onStart?.(picture),
      onProgress: (done, total) => this.#callbacks.onProgress?.(done, total),
    });
    this.#cursor = {
      next: first,
      pictures,
      stop,
      first: frame,
      maxPictureBytes: 0,
    };
    return this.#cursor;
  }
}

function keyOf({ frame, coalesce, firstEdition }: FrameChoice): string {
  return `${frame} ${coalesce} ${firstEdition}`;
}

function estimatedBytesOf({
  data,
  info: { fields, tiles, details },
}: Picture<PixelFormat>): number {
  const lists = [
    fields,
    tiles,
    details?.palette ?? [],
    details?.blocks ?? [],
    details?.history ?? [],
  ];
  const items = lists.reduce((count, list) => count + list.length, 0);
  const text = fields.reduce((length, { value }) => length + value.length, 0);
  return data.byteLength + INFO_BYTES + ITEM_BYTES * items + text;
}
