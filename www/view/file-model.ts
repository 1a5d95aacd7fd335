import { batch, computed, signal } from "@preact/signals-core";
import type {
  FileAccess,
  Opened,
  Progress,
  ShownPicture,
  ViewOptions,
} from "../engine/open-file.ts";
import type { Outline } from "../engine/outline.ts";
import type { Field, FrameInfo, Section } from "../lib/index.ts";
import { cornerOf, type Point, pixelShape, toShown } from "../shared/geometry.ts";
import { type Problem, toProblem } from "../shared/problem.ts";
import type { PaintTarget, TileSource } from "./canvas/paint-target.ts";
import { Player } from "./player.ts";

export const REDUCED_MOTION = "(prefers-reduced-motion: reduce)";

/** A larger file shows its first frame before the rest is looked at. */
const MOST_OUTLINED_FIRST = 4 << 20;

/**
 * One open file: what is known of it so far, and which of its pictures shows. It may be:
 *
 * - opening (`isOpening`), until the first picture shows and the frames have been listed;
 * - changing (`isChanging`), until the latest `view` shows, with `progress` if that is slow;
 * - stopped (`isStopped`), by the user or by `close`, until `open` or `change` is called;
 * - failed (`failure`), with no picture, until another view shows;
 * - or else at rest, with its picture in `shown`.
 */
export class FileModel {
  readonly name: string;
  readonly file: FileAccess;

  readonly opened = signal<Opened>();
  readonly outline = signal<Outline>();
  readonly view = signal<ViewOptions>({ frame: 0, coalesce: false, firstEdition: false });
  readonly shown = signal<ShownPicture>();
  /** The header of the frame on show, or of one that cannot be shown. */
  readonly info = signal<FrameInfo>();
  readonly failure = signal<Problem>();
  readonly isOpening = signal(true);
  readonly isChanging = signal(false);
  readonly isStopped = signal(false);
  /** From 0 to 1, during a slow decode. */
  readonly progress = signal<number>();

  readonly format = computed(() => this.outline.value?.format ?? this.opened.value?.format);
  readonly parts = computed(
    (): { fields: Field[]; sections: Section[] } | undefined =>
      this.outline.value?.font ?? this.info.value,
  );
  /** Why the picture is missing or incomplete, if it is. */
  readonly problem = computed(() => (this.shown.value?.loss ?? this.failure.value)?.message);

  readonly player = new Player({
    outline: () => this.#target && this.outline.value,
    frame: () => this.view.value.frame,
    prepare: (frame) => {
      const view = { ...this.view.value, frame };
      // A failure is reported when the frame's turn comes.
      if (view.channel?.group !== "stored") this.file.prepare(view).catch(() => {});
    },
    show: (frame) => this.change({ frame }),
  });

  readonly #blob: Blob;
  /** None once it is closed. */
  #target: PaintTarget | undefined;
  #showing: Promise<void> | undefined;

  constructor(name: string, blob: Blob, file: FileAccess, target: PaintTarget) {
    [this.name, this.#blob, this.file, this.#target] = [name, blob, file, target];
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
      const mayMove = !matchMedia(REDUCED_MOTION).matches;
      if (outline.isTimed && mayMove && !this.isStopped.value) this.player.play();
    } catch (error) {
      if (!this.isStopped.value) this.failure.value = toProblem(error);
    } finally {
      this.isOpening.value = false;
    }
  }

  /** Resolves when the latest view is on show, or has failed. */
  change(changes: Partial<ViewOptions>): Promise<void> {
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

  /** Paints the picture on show, and all later ones, on another target. */
  moveTo(target: PaintTarget): void {
    if (!this.#target || target === this.#target) return;
    this.#target.clear();
    this.#target = target;
    const shown = this.shown.peek();
    if (shown) void this.#paint(shown, this.progress.peek() !== undefined);
  }

  /** After this, the file is asked nothing more, and the target is left as it is. */
  close(): void {
    this.player.pause();
    this.isStopped.value = true;
    this.#target = undefined;
  }

  protected shapeOf({ info }: ShownPicture): Point {
    return pixelShape(info);
  }

  async #catchUp(): Promise<void> {
    for (let view: ViewOptions | undefined; view !== this.view.value && !this.isStopped.value; ) {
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

  #present(shown: ShownPicture, isArriving: boolean): Promise<void> {
    batch(() => {
      [this.shown.value, this.info.value, this.failure.value] = [shown, shown.info, undefined];
    });
    return this.#paint(shown, isArriving);
  }

  async #paint(shown: ShownPicture, isArriving: boolean): Promise<void> {
    const { id, width, height } = shown;
    const tile: TileSource["tile"] = (address, isDraft) => this.file.tile(id, address, isDraft);
    const corner = cornerOf(shown.info);
    const origin = toShown({ x: -corner.x, y: -corner.y, width: 1, height: 1 }, shown);
    await this.#target?.show({ id, width, height, origin, tile }, this.shapeOf(shown), isArriving);
  }

  async #fail(view: ViewOptions, error: unknown): Promise<void> {
    const shown = this.shown.value;
    if (this.isStopped.value) return shown && this.#present(shown, false);
    const info = await this.file.describe(view.frame).catch(() => undefined);
    if (view.channel?.group === "stored" && info && view.channel.index >= info.channels.length) {
      // This frame lacks a channel that the last one had.
      this.view.value = { ...this.view.value, channel: undefined };
      return;
    }
    this.player.pause();
    this.#target?.clear();
    batch(() => {
      [this.shown.value, this.info.value, this.failure.value] = [undefined, info, toProblem(error)];
    });
  }
}
