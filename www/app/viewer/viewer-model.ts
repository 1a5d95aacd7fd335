import { computed, effect, signal } from "@preact/signals";
import type { Typeface } from "../../engine/font/typeface.ts";
import type { FrameChoice } from "../../engine/frame-store.ts";
import type { FileAccess, ShownPicture } from "../../engine/open-file.ts";
import type { Pixels } from "../../lib/index.ts";
import type { ByteRange } from "../../lib/internal.ts";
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

/** A picture that has been completely decoded, and the version of the file that it is from. */
export interface FinishedPicture {
  shown: ShownPicture;
  content: Blob;
  /** The file's previous version, if it has changed. */
  previous?: Blob;
}

/** A fixed frame of a file, unaffected by later changes to the view or the file. */
export interface Still {
  name: string;
  content: Blob;
  choice: FrameChoice;
}

export interface FileProps {
  model: ViewerModel;
  /** Set only for a `.font` file. */
  typeface?: Typeface;
}

/** The size that `goTo` zooms a pixel to, in CSS pixels. */
const CLOSE_UP_SIDE = 16;
/** The minimum size at which a pixel is labelled with its values, in CSS pixels. */
export const MIN_LABELLED_SIDE = 48;

/** A file in the full viewer, with the user's selections and view settings. */
export class ViewerModel extends FileModel {
  readonly preferences: Preferences;
  readonly picture: ZoomCanvas;
  readonly probe: Probe;
  readonly pinnedBytes: PinnedBytes;

  readonly selectedBytes = signal<ByteRange>();
  readonly hoveredBytes = signal<ByteRange>();
  /** The rectangle that a panel has highlighted, in the coordinates of the frame as stored. */
  readonly mark = signal<Rect>();
  /** The sample text as it is displayed, drawn with the font's glyphs. */
  readonly renderedText = signal<Pixels>();
  /** A subfont's first code point in hexadecimal, if the user has typed one. */
  readonly typedFirstCode = signal<string>();
  /** Whether a link's view is still being applied. */
  readonly isRestoring = signal(false);

  readonly #finished = signal<FinishedPicture>();
  /** The displayed picture, once it has been completely decoded. */
  readonly finished = computed(() => {
    const finished = this.#finished.value;
    return finished?.shown === this.shown.value ? finished : undefined;
  });
  /** Whether this file has inherited the previous file's view, because their sizes match. */
  isContinuation = false;
  /**
   * Set by the analysis. Returns adjusted tiles to paint in place of the `finished` picture's own.
   */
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
   * Highlights the bytes, and goes to the frame that they belong to. The hex view opens too, except
   * on a phone, where it would replace the panel that is in use.
   */
  selectBytes(range: ByteRange): void {
    this.selectedBytes.value = range;
    if (!isCompact.value) this.preferences.panels.showHex();
    const frame = this.outline.value?.starts.findLastIndex((start) => start <= range.start) ?? -1;
    this.player.pause();
    if (frame >= 0 && frame !== this.view.value.frame) this.player.seek(frame);
  }

  /**
   * Returns the frame that is displayed or being decoded. Returns undefined until the file's first
   * picture is finished.
   */
  still(): Still | undefined {
    const finished = this.#finished.value;
    if (!finished) return undefined;
    // While a file is arriving, only the frame in `finished` is sure to be complete, so use that.
    const { channel, ...choice } =
      this.bytesReceived.value === undefined ? this.view.value : finished.shown.view;
    return { name: this.name, content: finished.content, choice };
  }

  /** Pins a pixel of the displayed picture, and zooms in on it. */
  goTo(pixel: Point): void {
    this.picture.hovered.value = undefined;
    this.picture.pinned.value = pixel;
    this.picture.move((camera) => camera.closeUp(pixel, CLOSE_UP_SIDE));
  }

  /** Outlines a rectangle, in the coordinates of the frame as stored, and brings it into view. */
  pointAt(rect: Rect): void {
    const shown = this.shown.value;
    this.mark.value = rect;
    // Clear the pin, or the montage tile that contains it would be outlined instead.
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

  /**
   * Applies the previous file's view, if the two files' pictures are the same size. Returns true if
   * this selects another channel, in which case the picture just decoded need not be painted.
   */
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
    this.picture.setDecorations({
      background: this.preferences.background.value,
      hasGrid: this.preferences.hasGrid.value,
      marks: marks.filter((mark) => mark !== undefined),
      overlay: this.overlay.value,
    });
  }
}
