import { computed, effect, signal } from "@preact/signals";
import type { Typeface } from "../../engine/font/typeface.ts";
import type { FileAccess, ShownPicture } from "../../engine/open-file.ts";
import type { Pixels } from "../../lib/index.ts";
import type { Arrival } from "../../shared/arrival.ts";
import { contains, type Point, type Rect, SQUARE, toShown } from "../../shared/geometry.ts";
import { ZoomCanvas } from "../../view/canvas/zoom-canvas.ts";
import { FileModel } from "../../view/file-model.ts";
import type { Preferences } from "./preferences.ts";
import { Probe } from "./probe.ts";

export interface ByteRange {
  start: number;
  end: number;
}

export interface FileProps {
  model: ViewerModel;
  /** For a `.font` file. */
  typeface?: Typeface;
}

/** A file in the full viewer, with what the user has pointed at and chosen to see. */
export class ViewerModel extends FileModel {
  readonly preferences: Preferences;
  readonly picture: ZoomCanvas;
  readonly probe: Probe;

  readonly selectedBytes = signal<ByteRange>();
  readonly hoveredBytes = signal<ByteRange>();
  /** Stored pixels that a panel points at. */
  readonly mark = signal<Rect>();
  /** The text on show, in a font's glyphs. */
  readonly proof = signal<Pixels>();

  readonly #cleanUps: (() => void)[];

  constructor(name: string, content: Blob | Arrival, file: FileAccess, preferences: Preferences) {
    const picture = new ZoomCanvas();
    super(name, content, file, picture);
    [this.picture, this.preferences] = [picture, preferences];
    this.probe = new Probe(file, this.shown, picture);
    this.#cleanUps = [
      this.probe.close,
      computed(() => this.shown.value?.view.frame).subscribe(() => {
        this.mark.value = undefined;
      }),
      effect(() => this.#decorate()),
      preferences.hasTrueProportions.subscribe(() => this.#reshape()),
    ];
  }

  /** Highlights the bytes in the hex view, and goes to the frame that they belong to. */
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

  override close(): void {
    super.close();
    this.picture.close();
    for (const cleanUp of this.#cleanUps) cleanUp();
  }

  protected override shapeOf(shown: ShownPicture): Point {
    return this.preferences.hasTrueProportions.value ? super.shapeOf(shown) : SQUARE;
  }

  #reshape(): void {
    const shown = this.shown.value;
    if (shown) this.picture.move((camera) => camera.setShape(this.shapeOf(shown)));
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
