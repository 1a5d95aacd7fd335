import { batch, computed, signal } from "@preact/signals-core";
import type {
  FileAccess,
  OpenedContent,
  ShownPicture,
  ShowProgress,
  ViewOptions,
} from "../engine/open-file.ts";
import type { Outline } from "../engine/outline.ts";
import type { Field, FrameInfo, Section } from "../lib/index.ts";
import type { Arrival } from "../shared/arrival.ts";
import { clamp, extentOf, type Point, pixelShape } from "../shared/geometry.ts";
import { type Problem, toProblem } from "../shared/problem.ts";
import type { PaintTarget, Tiles } from "./canvas/paint-target.ts";
import { feed } from "./feed.ts";
import { Player } from "./player.ts";

export const REDUCED_MOTION = "(prefers-reduced-motion: reduce)";

/** Returns the changes to make to the view once a file's frames have been listed. */
type FirstView = (outline: Outline) => Partial<ViewOptions> | undefined;

/**
 * A file up to this size has its frames listed before anything is displayed. A larger file displays
 * its first frame first.
 */
const MAX_OUTLINE_FIRST_BYTES = 4 << 20;

/**
 * The state of one open file: what is known about it so far, and which picture is displayed. It may
 * be:
 *
 * - opening (`isOpening`), until the first picture is displayed and the frames have been listed.
 *   For a file that is still arriving (`bytesReceived`), that lasts until its end;
 * - changing (`isChanging`), until the latest `view` is displayed, with `progress` if that is slow;
 * - stopped (`isStopped`), by the user or by `close`, until `open` or `change` is called;
 * - failed (`failure`), with no picture, until another view is displayed;
 * - or else idle, with its picture in `shown`.
 */
export class FileModel {
  readonly name: string;
  readonly file: FileAccess;

  /**
   * Increases when the file is reloaded, in the same signal batch in which the new picture or
   * failure replaces the old picture. Anything that a component derives from the file must be keyed
   * by this version.
   */
  readonly version = signal(0);
  readonly opened = signal<OpenedContent>();
  readonly outline = signal<Outline>();
  readonly view = signal<ViewOptions>({ frame: 0, coalesce: false, firstEdition: false });
  readonly shown = signal<ShownPicture>();
  /** The header of the current frame, even if that frame cannot be displayed. */
  readonly info = signal<FrameInfo>();
  readonly failure = signal<Problem>();
  readonly isOpening = signal(true);
  readonly isChanging = signal(false);
  readonly isStopped = signal(false);
  /** The fraction decoded, from 0 to 1. Set only during a slow decode. */
  readonly progress = signal<number>();
  /** The number of bytes received so far. Set only while the file is arriving. */
  readonly bytesReceived = signal<number>();

  readonly format = computed(() => this.outline.value?.format ?? this.opened.value?.format);
  /** The header fields and byte ranges of the current frame, or of a `.font`. */
  readonly parts = computed(
    (): { fields: Field[]; sections: Section[] } | undefined =>
      this.outline.value?.font ?? this.info.value,
  );
  /** Why the picture is missing or incomplete, if it is. */
  readonly problem = computed(
    (): Problem | undefined => this.shown.value?.loss ?? this.failure.value,
  );

  readonly player = new Player({
    outline: () => this.#target && this.outline.value,
    frame: () => this.view.value.frame,
    isComposed: () => this.view.value.coalesce,
    prepare: (frame) => {
      const view = { ...this.view.value, frame };
      // Ignore a failure here. It is reported later, when the frame is displayed.
      if (view.channel?.group !== "stored") this.file.prepare(view).catch(() => {});
    },
    show: (frame) => this.change({ frame }),
  });

  #content: Blob | Arrival;
  #opening: Promise<void> = Promise.resolve();
  #feeding = new AbortController();
  /** Whether the user has chosen a view while the file was arriving. */
  #hasUserChosenView = false;
  /** How many times the file has been reloaded. */
  #reloads = 0;
  /** Where pictures are painted. Undefined after `close`. */
  #target: PaintTarget | undefined;
  #showing: Promise<void> | undefined;

  constructor(name: string, content: Blob | Arrival, file: FileAccess, target: PaintTarget) {
    this.name = name;
    this.file = file;
    this.#content = content;
    this.#target = target;
  }

  /** Opens the file and displays its first picture. After `stop`, this starts again. */
  open(): Promise<void> {
    return this.#whileOpening(async () => {
      await this.#open(({ isTimed }) => (isTimed ? { coalesce: true } : undefined));
      this.#autoplay();
    });
  }

  /** Shows a newer version of the file in the same view. */
  async reload(content: Blob): Promise<void> {
    this.#content = content;
    await this.#opening;
    const wasPlaying = this.player.isPlaying.value;
    const old = this.outline.value;
    this.player.pause();
    while (this.#showing) await this.#showing;
    if (this.#content !== content || !this.#target) return;
    this.#reloads++;
    return this.#whileOpening(async () => {
      const firstView = (outline: Outline) => ({
        frame: clamp(this.view.value.frame, 0, outline.starts.length - 1),
        ...(outline.isTimed !== old?.isTimed && { coalesce: outline.isTimed }),
      });
      await this.#open(firstView).finally(() => {
        // If the new version's frames were not listed, clear the old version's outline and picture,
        // so that they are not mistaken for the new version's.
        if (this.outline.value !== old) return;
        this.outline.value = undefined;
        this.#showNothing();
      });
      if (wasPlaying && !this.isStopped.value) this.player.play();
      else if (!old?.isTimed) this.#autoplay();
    });
  }

  /** Changes the view. Resolves when the latest view is displayed, or has failed. */
  change(changes: Partial<ViewOptions>): Promise<void> {
    this.view.value = { ...this.view.value, ...changes };
    if (this.isStopped.value && !(this.outline.value && this.opened.value)) return this.open();
    this.isStopped.value = false;
    this.#hasUserChosenView ||= this.bytesReceived.value !== undefined;
    // Abort only a slow decode. Quick frames finish, so that they are visible while scrubbing.
    const isSlow = (this.progress.value ?? this.bytesReceived.value) !== undefined;
    if (isSlow && this.outline.value) void this.file.stopShowing();
    return this.#show();
  }

  /** Cancels reading, and any download. What has been read stays on screen. */
  stop(): void {
    this.player.pause();
    this.isStopped.value = true;
    void this.file.stop();
    this.#arrival?.cancel?.();
  }

  /** Paints the current picture, and all later ones, on another target. */
  moveTo(target: PaintTarget): void {
    if (!this.#target || target === this.#target) return;
    this.#target.clear();
    this.#target = target;
    void this.repaint();
  }

  async repaint(): Promise<void> {
    const shown = this.shown.peek();
    if (shown) await this.#paint(shown, this.progress.peek() !== undefined);
  }

  /** Stops using the file. The target keeps whatever is painted on it. */
  close(): void {
    this.player.pause();
    this.isStopped.value = true;
    this.#target = undefined;
    this.#feeding.abort();
  }

  protected shapeOf({ info }: ShownPicture): Point {
    return pixelShape(info);
  }

  /**
   * Returns the tiles to paint for a picture. An override may return undefined to skip painting.
   */
  protected tilesOf({ id }: ShownPicture, _isArriving: boolean): Tiles | undefined {
    return { id, tile: (address, isDraft) => this.file.tile(id, address, isDraft) };
  }

  /** The file's content, or as much of it as has arrived. */
  protected get contentSoFar(): Blob {
    const content = this.#content;
    return this.opened.peek()?.content ?? ("parts" in content ? content.toFile() : content);
  }

  get #arrival(): Arrival | undefined {
    return "parts" in this.#content ? this.#content : undefined;
  }

  #abandonDownload(): void {
    if (this.failure.value) this.#arrival?.cancel?.(this.failure.value);
  }

  /**
   * Plays an animation, unless the user prefers reduced motion, has cancelled, or has chosen a
   * view.
   */
  #autoplay(): void {
    const mayMove =
      !matchMedia(REDUCED_MOTION).matches && !this.isStopped.value && !this.#hasUserChosenView;
    if (this.outline.value?.isTimed && mayMove) this.player.play();
  }

  #open(firstView: FirstView): Promise<void> {
    const content = this.#content;
    return "parts" in content
      ? this.#openArriving(content, firstView)
      : this.#openWhole(content, firstView);
  }

  async #openWhole(file: Blob, firstView: FirstView): Promise<void> {
    // `open` returns undefined for a compressed file with large content. Such a file is fully
    // decompressed last.
    const opened = await this.file.open(file);
    this.opened.value = opened;
    const isLarge = (opened?.content.size ?? Infinity) > MAX_OUTLINE_FIRST_BYTES;
    const showsEarly = isLarge && !this.shown.value;
    const early = showsEarly ? this.#showFirstFrame() : undefined;
    await early;
    if (!opened && showsEarly && this.#exceedsLimit) return;
    await this.#listAndShow(firstView, early);
    if (!opened) await this.#unwrap(file);
  }

  async #openArriving(arrival: Arrival, firstView: FirstView): Promise<void> {
    await this.#feed(arrival);
    this.opened.value = undefined;
    const early = this.shown.value ? undefined : this.#showFirstFrame();
    void early?.then(() => this.#exceedsLimit && this.#abandonDownload());
    await this.#listAndShow(firstView, early);
    await this.#unwrap(arrival.toFile());
  }

  /**
   * Whether decoding exceeded a limit. If the first frame exceeds one, the file is not decompressed
   * or downloaded any further.
   */
  get #exceedsLimit(): boolean {
    return this.failure.value?.kind === "limit";
  }

  async #showFirstFrame(): Promise<void> {
    if (!this.isStopped.value) await this.#show({ frame: 0, coalesce: false });
  }

  /**
   * Lists the frames, and then shows the view that `firstView` chooses. `early` is set if frame 0
   * was already requested, in which case that frame is not shown again unless it failed or the view
   * changes.
   */
  async #listAndShow(firstView: FirstView, early: Promise<void> | undefined): Promise<void> {
    if (this.isStopped.value) return;
    const outline = await this.file.outline((soFar) => this.#updateOutline(soFar));
    this.#updateOutline(outline);
    await early;
    if (this.isStopped.value) return;
    const changes = firstView(outline);
    if (outline.font) this.#showNothing();
    else if (!early || changes || this.failure.value) await this.#show(changes);
  }

  async #unwrap(file: Blob): Promise<void> {
    if (!this.isStopped.value)
      this.opened.value = await this.file.unwrap(file, !this.#exceedsLimit);
  }

  /**
   * Runs `work` with `isOpening` set. An error becomes the `failure`, unless reading was stopped.
   */
  #whileOpening(work: () => Promise<void>): Promise<void> {
    this.isOpening.value = true;
    this.isStopped.value = false;
    this.#opening = work()
      .catch((error: unknown) => {
        if (this.isStopped.value) return;
        this.failure.value = toProblem(error);
        this.#abandonDownload();
      })
      .finally(() => {
        this.#feeding.abort();
        this.isOpening.value = false;
        this.bytesReceived.value = undefined;
      });
    return this.#opening;
  }

  /** Opens an arriving file, and keeps appending its parts in the background. */
  async #feed(arrival: Arrival): Promise<void> {
    this.#feeding.abort();
    this.#feeding = new AbortController();
    const { signal } = this.#feeding;
    const onGrowth = (size: number) => {
      this.bytesReceived.value = size;
    };
    onGrowth(0);
    await this.file.openArriving();
    feed(this.file, arrival, signal, onGrowth).catch((error: unknown) => {
      this.stop();
      this.failure.value = toProblem(error);
    });
  }

  /**
   * Sets `outline`. For a pipe, also shows the newest frame. It does not do so if the user is
   * playing the sequence, or has gone back to an earlier frame.
   */
  #updateOutline(outline: Outline): void {
    const before = this.outline.value?.starts.length ?? 1;
    const last = outline.starts.length - 1;
    const isLive = this.#arrival?.isLive && !this.player.isPlaying.value;
    this.outline.value = outline;
    if (isLive && last >= before && this.view.value.frame === before - 1) {
      void this.#show({ frame: last, ...(before === 1 && { coalesce: outline.isTimed }) });
    }
  }

  /** Like `change`, but lets a frame that is being read finish. */
  #show(changes?: Partial<ViewOptions>): Promise<void> {
    this.view.value = { ...this.view.value, ...changes };
    this.isChanging.value = true;
    this.#showing ??= this.#showLatestView().finally(() => {
      this.isChanging.value = false;
      this.#showing = undefined;
    });
    return this.#showing;
  }

  /**
   * Displays `view`, and repeats if `view` has changed meanwhile. Intermediate views are skipped.
   */
  async #showLatestView(): Promise<void> {
    for (let view: ViewOptions | undefined; view !== this.view.value && !this.isStopped.value; ) {
      view = this.view.value;
      try {
        const shown = await this.file.show(view, (progress) => this.#onProgress(progress));
        this.progress.value = undefined;
        await this.#present(shown, false);
      } catch (error) {
        this.progress.value = undefined;
        if (view === this.view.value) await this.#fail(view, error);
      }
    }
  }

  #onProgress({ fraction, shown }: ShowProgress): void {
    this.progress.value = fraction;
    if (shown) void this.#present(shown, true);
  }

  #present(shown: ShownPicture, isArriving: boolean): Promise<void> {
    return batch(() => {
      this.#setDisplayed(shown, shown.info);
      return this.#paint(shown, isArriving);
    });
  }

  async #paint(shown: ShownPicture, isArriving: boolean): Promise<void> {
    const tiles = this.tilesOf(shown, isArriving);
    if (!tiles) return;
    const source = { ...tiles, ...extentOf(shown, shown.info) };
    await this.#target?.show(source, this.shapeOf(shown), isArriving);
  }

  async #fail(view: ViewOptions, error: unknown): Promise<void> {
    const shown = this.shown.value;
    if (this.isStopped.value) return shown && this.#present(shown, false);
    const info = await this.file.describe(view.frame).catch(() => undefined);
    if (view.channel?.group === "stored" && info && view.channel.index >= info.channels.length) {
      // This frame lacks the selected channel, so go back to displaying all channels.
      this.view.value = { ...this.view.value, channel: undefined };
      return;
    }
    this.#showNothing(info, toProblem(error));
  }

  #showNothing(info?: FrameInfo, failure?: Problem): void {
    this.player.pause();
    this.#target?.clear();
    batch(() => this.#setDisplayed(undefined, info, failure));
  }

  #setDisplayed(shown?: ShownPicture, info?: FrameInfo, failure?: Problem): void {
    this.version.value = this.#reloads;
    this.shown.value = shown;
    this.info.value = info;
    this.failure.value = failure;
  }
}
