import { computed, effect, signal } from "@preact/signals";
import type { Typeface } from "../../engine/font/typeface.ts";
import type { FrameChoice } from "../../engine/frame-store.ts";
import type { ByteRange, FileAccess, ShownPicture } from "../../engine/open-file.ts";
import type { Pixels } from "../../lib/index.ts";
import {
  contains,
  isSameSize,
  type Point,
  type Rect,
  type Size,
  SQUARE,
  toShown,
} from "../../shared/geometry.ts";
import type { Tiles } from "../../view/canvas/paint-target.ts";
import { type Overlay, ZoomCanvas } from "../../view/canvas/zoom-canvas.ts";
import { FileModel } from "../../view/file-model.ts";
import type { Entry } from "../files/entry.ts";
import { isCompact } from "../kit/compact.ts";
import { channelsOf, currentChannel } from "./channels.ts";
import { PinnedBytes } from "./pinned-bytes.ts";
import type { Preferences } from "./preferences.ts";
import { Probe } from "./probe.ts";

/** A picture that has been read to its end, and the version of the file that it is from. */
export interface FinishedPicture {
  shown: ShownPicture;
  content: Blob;
  /** The version before that one. */
  previous?: Blob;
}

/** One picture of a file, which stays as it is whatever becomes of the view or the file. */
export interface Still {
  name: string;
  content: Blob;
  choice: FrameChoice;
}

export interface FileProps {
  model: ViewerModel;
  /** For a `.font` file. */
  typeface?: Typeface;
}

/** In CSS pixels: the size of a pixel that is gone to, and of one that has room for its values. */
const CLOSE_UP_SIDE = 16;
export const MIN_LABELLED_SIDE = 48;

/** A file in the full viewer, with what the user has pointed at and chosen to see. */
export class ViewerModel extends FileModel {
  readonly preferences: Preferences;
  readonly picture: ZoomCanvas;
  readonly probe: Probe;
  readonly pinnedBytes: PinnedBytes;

  readonly selectedBytes = signal<ByteRange>();
  readonly hoveredBytes = signal<ByteRange>();
  /** Stored pixels that a panel points at. */
  readonly mark = signal<Rect>();
  /** The text on show, in a font's glyphs. */
  readonly proof = signal<Pixels>();
  /** A subfont's first code point in hexadecimal, if the user has typed one. */
  readonly typedFirstCode = signal<string>();
  /** Whether the view of a link is still to be applied. */
  readonly isRestoring = signal(false);

  readonly #finished = signal<FinishedPicture>();
  readonly finished = computed(() => {
    const finished = this.#finished.value;
    return finished?.shown === this.shown.value ? finished : undefined;
  });
  /** Whether its first picture has taken up the view of the file before it. */
  isContinuation = false;
  /** Gives tiles to paint in place of the finished picture's own. */
  substitute: (() => Tiles | undefined) | undefined;
  readonly overlay = signal<Overlay>();

  readonly #cleanUps: (() => void)[];
  #firstSize: Size | undefined;
  #previous: Blob | undefined;

  constructor(entry: Entry, file: FileAccess, preferences: Preferences) {
    const picture = new ZoomCanvas();
    super(entry.file.name, entry.arrival ?? entry.file, file, picture);
    this.picture = picture;
    this.preferences = preferences;
    this.#previous = entry.previous;
    this.probe = new Probe(file, this.shown, picture);
    this.pinnedBytes = new PinnedBytes(this);
    this.#cleanUps = [
      this.probe.close,
      computed(() => this.shown.value?.view.frame).subscribe(() => {
        this.mark.value = undefined;
      }),
      effect(() => this.#decorate()),
      this.pinnedBytes.close,
      preferences.hasTrueProportions.subscribe(() => this.#reshape()),
    ];
  }

  /** Selects the bytes, and opens the hex view on them. */
  showBytes(range: ByteRange): void {
    this.selectBytes(range);
    this.preferences.panels.showHex();
  }

  /**
   * Highlights the bytes, and goes to the frame that they belong to. The hex view opens too, except on a
   * phone, where it would replace the panel that is in use.
   */
  selectBytes(range: ByteRange): void {
    this.selectedBytes.value = range;
    if (!isCompact.value) this.preferences.panels.showHex();
    const frame = this.outline.value?.starts.findLastIndex((start) => start <= range.start) ?? -1;
    this.player.pause();
    if (frame >= 0 && frame !== this.view.value.frame) this.player.seek(frame);
  }

  /** The frame that is on show or on its way. None before the file's first picture is finished. */
  still(): Still | undefined {
    const finished = this.#finished.value;
    if (!finished) return undefined;
    // Of a file that is arriving, only the finished frame is sure to be whole.
    const { channel, ...choice } =
      this.arrived.value === undefined ? this.view.value : finished.shown.view;
    return { name: this.name, content: finished.content, choice };
  }

  /** Pins a pixel of the picture on show, and zooms in on it. */
  goTo(pixel: Point): void {
    this.picture.hovered.value = undefined;
    this.picture.pinned.value = pixel;
    this.picture.move((camera) => camera.closeUp(pixel, CLOSE_UP_SIDE));
  }

  /** Outlines stored pixels, and brings them into view. */
  pointAt(rect: Rect): void {
    const shown = this.shown.value;
    this.mark.value = rect;
    // A pinned pixel's tile would be outlined instead.
    this.picture.pinned.value = undefined;
    if (shown) this.picture.move((camera) => camera.reveal(toShown(rect, shown)));
  }

  /** Shows a newer version of the file in the same view. */
  showVersion({ file, previous }: Entry): Promise<void> {
    this.#previous = previous;
    return this.reload(file);
  }

  override close(): void {
    const channel = channelsOf(this)[currentChannel(this)];
    if (this.#firstSize)
      this.preferences.savedView = { ...this.#firstSize, picture: this.picture, channel };
    super.close();
    this.picture.close();
    for (const cleanUp of this.#cleanUps) cleanUp();
  }

  protected override shapeOf(shown: ShownPicture): Point {
    return this.preferences.hasTrueProportions.value ? super.shapeOf(shown) : SQUARE;
  }

  protected override tilesOf(shown: ShownPicture, isArriving: boolean): Tiles | undefined {
    if (!this.#firstSize && this.#applySavedView(shown)) return undefined;
    if (isArriving) return super.tilesOf(shown, isArriving);
    if (this.#finished.peek()?.shown !== shown && !this.isStopped.peek())
      this.#finished.value = { shown, content: this.contentSoFar, previous: this.#previous };
    return this.substitute?.() ?? super.tilesOf(shown, isArriving);
  }

  /** Returns true if that has changed the channel, so that this first picture need not be painted. */
  #applySavedView({ width, height }: Size): boolean {
    const { savedView } = this.preferences;
    this.#firstSize = { width, height };
    this.isContinuation = savedView !== undefined && isSameSize(savedView, this.#firstSize);
    if (!savedView || !this.isContinuation) return false;
    this.picture.continueFrom(savedView.picture);
    const channel = channelsOf(this).find(
      ({ group, name }) => group === savedView.channel?.group && name === savedView.channel.name,
    );
    if (channel) void this.change({ channel });
    return channel !== undefined;
  }

  #reshape(): void {
    const shown = this.shown.value;
    if (shown) this.picture.move((camera) => camera.setShape(this.shapeOf(shown)));
  }

  #decorate(): void {
    const shown = this.shown.value;
    const pin = this.picture.pinned.value;
    const stored = this.probe.tile.value ?? this.mark.value;
    const marks = [
      shown && stored && toShown(stored, shown),
      shown && pin && contains(shown, pin) ? { ...pin, width: 1, height: 1 } : undefined,
    ];
    this.picture.setLook({
      background: this.preferences.background.value,
      hasGrid: this.preferences.hasGrid.value,
      marks: marks.filter((mark) => mark !== undefined),
      overlay: this.overlay.value,
    });
  }
}
