// Tracks which part of a picture is in view. Lengths on screen are in device pixels, unless stated
// otherwise.

import { fullRect } from "../../engine/surface.ts";
import {
  clamp,
  coincide,
  type Extent,
  overlap,
  type Point,
  type Rect,
  type Size,
  SQUARE,
} from "../../shared/geometry.ts";

/** The gap around a fitted picture, in CSS pixels. */
const MARGIN = 12;
/** The zoom limits are in CSS pixels for each picture pixel. */
const MAX_ZOOM = 128;
const MAX_OPENING_ZOOM = 8;
/**
 * When filling the viewport, a zoom below this is not rounded down to an integer, since that would
 * leave much of the viewport empty.
 */
const MIN_FILLING_INTEGER_ZOOM = 4;
/**
 * Screens denser than this are those of phones, where the uneven pixels of a fractional zoom are
 * too small to see.
 */
const MAX_COARSE_DENSITY = 2;
/**
 * A picture counts as a long, thin "strip" if fitting it to the viewport would make its short side
 * less than this many CSS pixels.
 */
const MIN_LEGIBLE_THICKNESS = 12;
/** A long, thin picture (a "strip") opens with its short side at most this many CSS pixels. */
const STRIP_THICKNESS = 48;
/**
 * A zoom by at least this factor is a deliberate step, so rounding the zoom to an integer must not
 * cancel it.
 */
const MIN_STEP_FACTOR = 1.15;

/**
 * A position of the camera. "open" and "fit" fit the picture as `Camera.open` and `Camera.fit` do.
 * Otherwise it is a zoom and the point at the centre of the view. That point is relative to the
 * origin of the file's coordinates.
 */
export type Viewpoint = "open" | "fit" | { zoom: number; centre: Point };

export class Camera {
  viewport: Size = { width: 0, height: 0 };
  /** Device pixels per CSS pixel. */
  density = 1;
  picture: Extent = { width: 1, height: 1, origin: { x: 0, y: 0 } };
  /** The proportions of a picture pixel, with its shorter side as 1. */
  shape = SQUARE;
  /**
   * Device pixels along the shorter side of a picture pixel. Above 1 the zoom is normally an
   * integer, so that all pixels are the same size and dithers stay even.
   */
  zoom = 1;
  /** The zoom before rounding, so that small wheel steps add up. */
  #wantedZoom = 1;
  /** The screen position of the picture's top left corner. */
  #corner: Point = { x: 0, y: 0 };
  /** The method to call again when the viewport or picture changes. Cleared by any pan or zoom. */
  #framing: "open" | "fit" | undefined = "open";
  readonly #isEmbedded: boolean;

  /** If `isEmbedded`, the view was sized for the picture, so the picture fills it with no margin. */
  constructor(isEmbedded: boolean) {
    this.#isEmbedded = isEmbedded;
  }

  /** Device pixels per picture pixel, on each axis. */
  get scale(): Point {
    return { x: this.zoom * this.shape.x, y: this.zoom * this.shape.y };
  }

  /** The picture's pixels that are in view. */
  get visible(): Rect {
    return overlap(this.inView, fullRect(this.picture));
  }

  /** Like `visible`, but not clipped to the picture. */
  get inView(): Rect {
    const first = this.toPicture({ x: 0, y: 0 });
    const last = this.toPicture({ x: this.viewport.width, y: this.viewport.height });
    const x = Math.floor(first.x);
    const y = Math.floor(first.y);
    const width = Math.ceil(last.x) - x;
    const height = Math.ceil(last.y) - y;
    return this.viewport.width > 0 ? { x, y, width, height } : { x, y, width: 0, height: 0 };
  }

  get centre(): Point {
    return { x: this.viewport.width / 2, y: this.viewport.height / 2 };
  }

  get viewpoint(): Viewpoint {
    const { x, y } = this.toPicture(this.centre);
    const { origin } = this.picture;
    return this.#framing ?? { zoom: this.zoom, centre: { x: x - origin.x, y: y - origin.y } };
  }

  toPicture({ x, y }: Point): Point {
    const { scale } = this;
    return {
      x: (x - Math.round(this.#corner.x)) / scale.x,
      y: (y - Math.round(this.#corner.y)) / scale.y,
    };
  }

  /** Converts a rectangle of the picture to whole screen pixels. The result is never empty. */
  toScreen({ x, y, width, height }: Rect): Rect {
    const { scale } = this;
    const left = Math.round(x * scale.x);
    const top = Math.round(y * scale.y);
    return {
      x: Math.round(this.#corner.x) + left,
      y: Math.round(this.#corner.y) + top,
      width: Math.max(1, Math.round((x + width) * scale.x) - left),
      height: Math.max(1, Math.round((y + height) * scale.y) - top),
    };
  }

  /** Returns the screen position of a pixel's centre. */
  middleOf(pixel: Point): Point {
    const { scale } = this;
    return {
      x: this.#corner.x + (pixel.x + 0.5) * scale.x,
      y: this.#corner.y + (pixel.y + 0.5) * scale.y,
    };
  }

  resize(viewport: Size, density: number): void {
    const before = this.centre;
    this.viewport = viewport;
    this.density = density;
    if (this.#framing) this[this.#framing]();
    else this.panBy({ x: this.centre.x - before.x, y: this.centre.y - before.y });
  }

  /**
   * Changes the picture. If the user has zoomed or panned, the view stays on the same file
   * coordinates, so that frames can be compared.
   */
  setPicture(picture: Extent): void {
    const last = this.picture;
    if (coincide(picture, last)) return;
    this.picture = picture;
    const { x, y } = this.scale;
    if (this.#framing) this[this.#framing]();
    else
      this.panBy({
        x: (last.origin.x - picture.origin.x) * x,
        y: (last.origin.y - picture.origin.y) * y,
      });
  }

  setShape(shape: Point): void {
    if (shape.x === this.shape.x && shape.y === this.shape.y) return;
    this.shape = shape;
    this.open();
  }

  /**
   * Sets the initial view. Like `fit`, except that an icon is not enlarged to fill the screen, and
   * a long strip is shown from its start at a legible size.
   */
  open(): void {
    const maxZoom = this.#isEmbedded ? MAX_ZOOM : MAX_OPENING_ZOOM;
    const fitted = Math.min(this.#fittingZoom, maxZoom * this.density);
    const thickness = Math.min(
      this.picture.width * this.shape.x,
      this.picture.height * this.shape.y,
    );
    const legible = Math.min(Math.ceil(this.density), (STRIP_THICKNESS * this.density) / thickness);
    const isStrip = thickness * fitted < MIN_LEGIBLE_THICKNESS * this.density;
    const fills = this.#isEmbedded || this.density > MAX_COARSE_DENSITY;
    this.#zoomAndCentre(isStrip ? Math.max(fitted, legible) : fitted, fills);
    this.#framing = "open";
  }

  fit(): void {
    this.#zoomAndCentre(this.#fittingZoom, true);
    this.#framing = "fit";
  }

  /**
   * Copies another camera's view. `place` is the position of this camera's picture within the other
   * camera's picture.
   */
  follow(other: Camera, place: Point = { x: 0, y: 0 }): void {
    this.viewport = other.viewport;
    this.density = other.density;
    this.shape = other.shape;
    this.zoom = other.zoom;
    this.#wantedZoom = other.zoom;
    this.#framing = other.#framing;
    const { x, y } = other.toScreen({ ...place, width: 1, height: 1 });
    this.#corner = { x, y };
  }

  goTo(viewpoint: Viewpoint): void {
    if (typeof viewpoint === "string") {
      this[viewpoint]();
      return;
    }
    this.zoomTo(viewpoint.zoom, this.centre, true);
    const { origin } = this.picture;
    this.panBy({
      x: this.centre.x - this.#corner.x - (viewpoint.centre.x + origin.x) * this.scale.x,
      y: this.centre.y - this.#corner.y - (viewpoint.centre.y + origin.y) * this.scale.y,
    });
  }

  /** Centres a pixel, and zooms in until it is at least `side` CSS pixels across. */
  closeUp(pixel: Point, side: number): void {
    this.zoomTo(Math.max(this.zoom, side * this.density));
    const { x, y } = this.middleOf(pixel);
    this.panBy({ x: this.centre.x - x, y: this.centre.y - y });
  }

  /**
   * Zooms, keeping the point at `anchor` still. A zoom above 1 is rounded to an integer unless
   * `allowsFraction` is set, as it is during a pinch.
   */
  zoomTo(wanted: number, anchor = this.centre, allowsFraction = false): void {
    this.#wantedZoom = clamp(wanted, Math.min(1, this.#fittingZoom / 2), MAX_ZOOM * this.density);
    const zoom =
      allowsFraction || this.#wantedZoom < 1 ? this.#wantedZoom : Math.round(this.#wantedZoom);
    const shift = 1 - zoom / this.zoom;
    this.zoom = zoom;
    this.panBy({ x: (anchor.x - this.#corner.x) * shift, y: (anchor.y - this.#corner.y) * shift });
  }

  zoomBy(factor: number, anchor?: Point): void {
    const { zoom } = this;
    if (factor >= MIN_STEP_FACTOR) {
      this.zoomTo(
        zoom < 1 ? Math.min(1, zoom * factor) : Math.max(zoom + 1, zoom * factor),
        anchor,
      );
    } else if (factor <= 1 / MIN_STEP_FACTOR) {
      this.zoomTo(zoom > 1 ? clamp(zoom * factor, 1, zoom - 1) : zoom * factor, anchor);
    } else {
      this.zoomTo(this.#wantedZoom * factor, anchor);
    }
  }

  /** Pans the view. An edge of the picture can be moved as far as the centre of the viewport. */
  panBy({ x, y }: Point): void {
    const within = (at: number, available: number, length: number) =>
      clamp(at, Math.min(0, available / 2 - length), Math.max(available / 2, available - length));
    const { width, height } = this.#scaledSize;
    this.#corner = {
      x: within(this.#corner.x + x, this.viewport.width, width),
      y: within(this.#corner.y + y, this.viewport.height, height),
    };
    this.#framing = undefined;
  }

  /** Pans if `rect` is not wholly in view: centres it if it fits, and otherwise shows its start. */
  reveal(rect: Rect): void {
    const { x, y, width, height } = this.toScreen(rect);
    const shift = (start: number, length: number, available: number) =>
      start < 0 || start + length > available ? Math.max(0, (available - length) / 2) - start : 0;
    const by = {
      x: shift(x, width, this.viewport.width),
      y: shift(y, height, this.viewport.height),
    };
    if (by.x || by.y) this.panBy(by);
  }

  get #margin(): number {
    return this.#isEmbedded ? 0 : MARGIN;
  }

  get #scaledSize(): Size {
    return { width: this.picture.width * this.scale.x, height: this.picture.height * this.scale.y };
  }

  get #fittingZoom(): number {
    const zoomFor = (margin: number) => {
      const available = (side: number) => Math.max(1, side - 2 * margin * this.density);
      return Math.min(
        available(this.viewport.width) / (this.picture.width * this.shape.x),
        available(this.viewport.height) / (this.picture.height * this.shape.y),
      );
    };
    // Drop the margin if that lets the picture be displayed at full size.
    const zoom = zoomFor(this.#margin);
    return zoomFor(0) >= 1 ? clamp(zoom, 1, MAX_ZOOM * this.density) : zoom;
  }

  /**
   * Sets the zoom, and centres the picture along each axis where it fits. With `fills`, a low zoom
   * may stay fractional, since filling the viewport then matters more than pixels of equal size.
   */
  #zoomAndCentre(zoom: number, fills: boolean): void {
    const minIntegerZoom = fills ? MIN_FILLING_INTEGER_ZOOM : 1;
    this.zoom = zoom < minIntegerZoom ? zoom : Math.floor(zoom);
    this.#wantedZoom = this.zoom;
    const place = (available: number, length: number) =>
      length > available ? this.#margin * this.density : Math.floor((available - length) / 2);
    const { width, height } = this.#scaledSize;
    this.#corner = { x: place(this.viewport.width, width), y: place(this.viewport.height, height) };
  }
}
