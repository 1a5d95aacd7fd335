import { batch, computed, effect, signal } from "@preact/signals";
import type { Field, FrameInfo, Section, Warning } from "../lib/index.ts";
import { PictureView } from "./canvas/picture-view.ts";
import type { TileSource } from "./canvas/tile-layer.ts";
import type { FileAccess, Opened, Progress, Shown, View } from "./file/open-file.ts";
import type { Outline } from "./file/outline.ts";
import {
  contains,
  cornerOf,
  type Point,
  pixelShape,
  type Rect,
  SQUARE,
  toShown,
} from "./geometry.ts";
import { Player } from "./player.ts";
import type { Preferences } from "./preferences.ts";
import { Probe } from "./probe.ts";
import { toProblem } from "./problem.ts";

export interface ByteRange {
  start: number;
  end: number;
}

/** A larger file shows its first frame before the rest is looked at. */
const MOST_OUTLINED_FIRST = 4 << 20;

/** One file on show: what is known of it so far, and what the user has chosen to see. */
export class Viewing {
  readonly name: string;
  readonly file: FileAccess;
  readonly preferences: Preferences;

  readonly opened = signal<Opened>();
  readonly outline = signal<Outline>();
  readonly view = signal<View>({ frame: 0, coalesce: false, firstEdition: false });
  readonly shown = signal<Shown>();
  /** The header of the frame on show, or of one that cannot be shown. */
  readonly info = signal<FrameInfo>();
  readonly failure = signal<Warning>();
  readonly isOpening = signal(true);
  readonly isChanging = signal(false);
  readonly isStopped = signal(false);
  /** From 0 to 1, during a slow decode. */
  readonly progress = signal<number>();

  readonly selectedBytes = signal<ByteRange>();
  readonly hoveredBytes = signal<ByteRange>();
  /** Stored pixels that a panel points at. */
  readonly mark = signal<Rect>();

  readonly format = computed(() => this.outline.value?.format ?? this.opened.value?.format);
  readonly parts = computed(
    (): { fields: Field[]; sections: Section[] } | undefined =>
      this.outline.value?.font ?? this.info.value,
  );

  readonly picture = new PictureView();
  readonly probe: Probe;
  readonly player = new Player({
    outline: () => this.outline.value,
    frame: () => this.view.value.frame,
    prepare: (frame) => {
      const view = { ...this.view.value, frame };
      // A failure is reported when the frame's turn comes.
      if (view.channel?.group !== "stored") this.file.prepare(view).catch(() => {});
    },
    show: (frame) => this.change({ frame }),
  });

  readonly #blob: Blob;
  readonly #cleanUps: (() => void)[];
  #showing: Promise<void> | undefined;

  constructor(name: string, blob: Blob, file: FileAccess, preferences: Preferences) {
    [this.name, this.#blob, this.file, this.preferences] = [name, blob, file, preferences];
    this.probe = new Probe(file, this.shown, this.picture);
    this.#cleanUps = [
      this.probe.close,
      effect(() => this.#decorate()),
      effect(() => this.#reshape()),
    ];
  }

  /** Also starts afresh after `stop`. */
  async open(): Promise<void> {
    [this.isOpening.value, this.isStopped.value] = [true, false];
    try {
      this.opened.value = await this.file.open(this.#blob);
      const showsFirst = this.opened.value.content.size > MOST_OUTLINED_FIRST;
      if (showsFirst && !this.isStopped.value) await this.change({ frame: 0, coalesce: false });
      if (this.isStopped.value) return;
      const outline = await this.file.outline();
      this.outline.value = outline;
      if (this.isStopped.value) return;
      if (outline.font) this.failure.value = undefined;
      else if (!showsFirst || outline.isTimed || this.failure.value)
        await this.change({ coalesce: outline.isTimed });
      const mayMove = !matchMedia("(prefers-reduced-motion: reduce)").matches;
      if (outline.isTimed && mayMove && !this.isStopped.value) this.player.play();
    } catch (error) {
      if (!this.isStopped.value) this.failure.value = toProblem(error);
    } finally {
      this.isOpening.value = false;
    }
  }

  /** Resolves when the latest view is on show, or has failed. */
  change(changes: Partial<View>): Promise<void> {
    this.view.value = { ...this.view.value, ...changes };
    if (this.isStopped.value && !this.outline.value) return this.open();
    this.isStopped.value = false;
    // Quick frames are left to finish, so that scrubbing shows them.
    if (this.progress.value !== undefined && this.outline.value) void this.file.stop();
    this.isChanging.value = true;
    this.#showing ??= this.#catchUp().finally(() => {
      this.isChanging.value = false;
      this.#showing = undefined;
    });
    return this.#showing;
  }

  /** Gives up reading. What has been read stays on show. */
  stop(): void {
    this.player.pause();
    this.isStopped.value = true;
    void this.file.stop();
  }

  /** Lights the bytes in the hex view, and turns to the frame that they belong to. */
  selectBytes(range: ByteRange): void {
    this.selectedBytes.value = range;
    this.preferences.hasPanels.value = this.preferences.hasHex.value = true;
    const frame = this.outline.value?.starts.findLastIndex((start) => start <= range.start) ?? -1;
    this.player.pause();
    if (frame >= 0 && frame !== this.view.value.frame) this.player.seek(frame);
  }

  /** Outlines stored pixels, and brings them into view. */
  pointAt(rect: Rect): void {
    const shown = this.shown.value;
    // A pinned pixel's tile would be outlined instead.
    [this.mark.value, this.picture.pinned.value] = [rect, undefined];
    if (shown) this.picture.move((camera) => camera.reveal(toShown(rect, shown)));
  }

  /** After this, the file is asked nothing more. */
  close(): void {
    this.player.pause();
    this.isStopped.value = true;
    this.picture.close();
    for (const cleanUp of this.#cleanUps) cleanUp();
  }

  async #catchUp(): Promise<void> {
    for (let view: View | undefined; view !== this.view.value && !this.isStopped.value; ) {
      view = this.view.value;
      try {
        const shown = await this.file.show(view, (progress) => this.#advance(progress));
        this.progress.value = undefined;
        await this.#present(shown, false);
      } catch (error) {
        this.progress.value = undefined;
        if (view === this.view.value) await this.#fail(view, error);
      }
    }
  }

  #advance({ share, shown }: Progress): void {
    this.progress.value = share;
    if (shown) void this.#present(shown, true);
  }

  #present(shown: Shown, isArriving: boolean): Promise<void> {
    batch(() => {
      if (shown.view.frame !== this.shown.value?.view.frame) this.mark.value = undefined;
      [this.shown.value, this.info.value, this.failure.value] = [shown, shown.info, undefined];
    });
    const { id, width, height } = shown;
    const tile: TileSource["tile"] = (address, isDraft) => this.file.tile(id, address, isDraft);
    const corner = cornerOf(shown.info);
    const origin = toShown({ x: -corner.x, y: -corner.y, width: 1, height: 1 }, shown);
    return this.picture.show({ id, width, height, origin, tile }, this.#shape(shown), isArriving);
  }

  async #fail(view: View, error: unknown): Promise<void> {
    const shown = this.shown.value;
    if (this.isStopped.value) return shown && this.#present(shown, false);
    const info = await this.file.describe(view.frame).catch(() => undefined);
    if (view.channel?.group === "stored" && info && view.channel.index >= info.channels.length) {
      // This frame lacks a channel that the last one had.
      this.view.value = { ...this.view.value, channel: undefined };
      return;
    }
    this.player.pause();
    this.picture.clear();
    batch(() => {
      [this.shown.value, this.info.value, this.failure.value] = [undefined, info, toProblem(error)];
    });
  }

  #shape(shown: Shown | undefined): Point {
    return this.preferences.hasTrueProportions.value && shown ? pixelShape(shown.info) : SQUARE;
  }

  #reshape(): void {
    const shown = this.shown.peek();
    const shape = this.#shape(shown);
    if (shown) this.picture.move((camera) => camera.setShape(shape));
  }

  #decorate(): void {
    const [shown, pin] = [this.shown.value, this.picture.pinned.value];
    const stored = this.probe.tile.value ?? this.mark.value;
    const marks = [
      shown && stored && toShown(stored, shown),
      shown && pin && contains(shown, pin) ? { ...pin, width: 1, height: 1 } : undefined,
    ];
    this.picture.setLook({
      background: this.preferences.background.value,
      hasGrid: this.preferences.hasGrid.value,
      marks: marks.filter((mark) => mark !== undefined),
    });
  }
}
