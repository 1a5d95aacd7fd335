import { signal } from "@preact/signals";
import { coincide, contains, type Point, type Rect, type Size } from "../../shared/geometry.ts";
import { Camera, type Viewpoint } from "./camera.ts";
import { type Background, drawBackground, drawGrid, drawMark } from "./decoration.ts";
import { watchGestures } from "./gestures.ts";
import type { PaintTarget, TileSource } from "./paint-target.ts";
import { TileLayer } from "./tile-layer.ts";

/** Draws over the picture. */
export type Overlay = (context: CanvasRenderingContext2D, camera: Camera) => void;

interface Decorations {
  background: Background;
  hasGrid: boolean;
  /** Rectangles of the picture to outline. */
  marks: Rect[];
  overlay?: Overlay;
}

/**
 * A canvas that fills its box at the screen's resolution, and can zoom and pan over a picture of
 * any size.
 */
export class ZoomCanvas implements PaintTarget {
  readonly canvas = document.createElement("canvas");
  readonly zoom = signal(1);
  readonly viewpoint = signal<Viewpoint>("open");
  /** The pixel under the pointer. */
  readonly hovered = signal<Point>();
  /** The "pin": the pixel that was last clicked, tapped or reached with the arrow keys. */
  readonly pinned = signal<Point>();
  readonly #camera: Camera;
  readonly #resizes = new ResizeObserver(([entry]) => this.#resize(entry));
  readonly #closing = new AbortController();
  #layer: TileLayer | undefined;
  /** The layer that replaces `#layer` once its tiles have loaded. */
  #next: TileLayer | undefined;
  #decorations: Decorations = { background: "checker", hasGrid: true, marks: [] };
  /** The canvas's size in CSS pixels, ignoring any CSS transform. */
  #box: Size = { width: 0, height: 0 };
  #frameRequest = 0;
  #predecessor: ZoomCanvas | undefined;

  /** An embedded view fills its box, and lets the wheel scroll the page until it has the focus. */
  constructor({ isEmbedded = false } = {}) {
    this.#camera = new Camera(isEmbedded);
    try {
      this.#resizes.observe(this.canvas, { box: "device-pixel-content-box" });
    } catch {
      // Safari observes only CSS pixels, so it relies on `#watchDensity` to notice a move to
      // another screen.
      this.#resizes.observe(this.canvas);
    }
    this.#watchDensity();
    watchGestures(this.canvas, {
      takesWheel: () => !isEmbedded || this.canvas.matches(":focus > *"),
      move: (change) => this.move(change),
      hover: (at) => this.#setToPixelAt(this.hovered, at),
      tap: (at) => this.#setToPixelAt(this.pinned, at),
    });
  }

  /** Paints a picture. The previous one stays until the new tiles have loaded, to avoid flicker. */
  async show(source: TileSource, shape: Point, isArriving: boolean): Promise<void> {
    let layer = this.#next ?? this.#layer;
    // Reset any zoom or pan that was made while the canvas was empty.
    if (!layer) this.#camera.open();
    if (layer?.source.id !== source.id) {
      this.#next?.close();
      layer = new TileLayer(source, this.#camera, (changed, isVisible) => {
        if (changed === this.#layer && isVisible) this.#redraw();
        else this.#updateAriaBusy();
      });
      this.#next = layer;
    }
    layer.invalidate(isArriving);
    this.#carryPin(this.#camera.picture.origin, source.origin);
    this.#camera.setPicture(source);
    this.#inheritView();
    this.#camera.setShape(shape);
    const loading = layer.load();
    if (!isArriving) await loading;
    if (layer !== this.#next) return;
    this.#layer?.close();
    this.#layer = layer;
    this.#next = undefined;
    this.#redraw();
  }

  /** Makes the next picture start with the zoom, position and pin of `other`. */
  continueFrom(other: ZoomCanvas): void {
    this.#predecessor = other;
  }

  clear(): void {
    this.#layer?.close();
    this.#next?.close();
    this.#layer = undefined;
    this.#next = undefined;
    this.#redraw();
  }

  setDecorations(decorations: Decorations): void {
    this.#decorations = decorations;
    this.#redraw();
  }

  move(change: (camera: Camera) => void): void {
    change(this.#camera);
    void (this.#next ?? this.#layer)?.load();
    this.#redraw();
  }

  /** The screen position of the pinned pixel's centre, or undefined if it is out of view. */
  get pinOnScreen(): Point | undefined {
    const pin = this.pinned.value;
    const middle = pin && this.#camera.middleOf(pin);
    return middle && contains(this.#camera.viewport, middle) ? middle : undefined;
  }

  /**
   * Moves the pin by whole pixels. With no pin, starts from the pointer, or else pins the centre of
   * the view.
   */
  movePin(by: Point): void {
    const { visible, picture } = this.#camera;
    const from = this.pinned.value ?? this.hovered.value;
    const middle = { x: visible.x + (visible.width >> 1), y: visible.y + (visible.height >> 1) };
    const to = from && contains(picture, from) ? { x: from.x + by.x, y: from.y + by.y } : middle;
    if (!contains(picture, to)) return;
    this.hovered.value = undefined;
    this.pinned.value = to;
    this.move((camera) => camera.reveal({ ...to, width: 1, height: 1 }));
  }

  close(): void {
    this.clear();
    this.#resizes.disconnect();
    this.#closing.abort();
  }

  #inheritView(): void {
    const other = this.#predecessor;
    const camera = this.#camera;
    if (!other) return;
    const { viewport, density } = camera;
    camera.follow(other.#camera);
    if (viewport.width > 0) camera.resize(viewport, density);
    this.pinned.value = other.pinned.value;
    this.#predecessor = undefined;
  }

  /**
   * Keeps the pin on the same file coordinates when the picture's origin moves from `from` to `to`.
   */
  #carryPin(from: Point, to: Point): void {
    const pin = this.pinned.value;
    if (pin && (from.x !== to.x || from.y !== to.y))
      this.pinned.value = { x: pin.x + to.x - from.x, y: pin.y + to.y - from.y };
  }

  #setToPixelAt(target: typeof this.hovered, at?: Point): void {
    const exact = at && this.#camera.toPicture(at);
    const isOnPicture = exact && this.#layer && contains(this.#camera.picture, exact);
    const pixel = isOnPicture ? { x: Math.floor(exact.x), y: Math.floor(exact.y) } : undefined;
    if (pixel?.x !== target.value?.x || pixel?.y !== target.value?.y) target.value = pixel;
  }

  #watchDensity(): void {
    const onChange = () => {
      this.#resize();
      this.#watchDensity();
    };
    const options = { once: true, signal: this.#closing.signal };
    matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener(
      "change",
      onChange,
      options,
    );
  }

  #resize(entry?: ResizeObserverEntry): void {
    this.#box = entry?.contentRect ?? this.#box;
    const box = this.#box;
    const exact = entry?.devicePixelContentBoxSize?.[0];
    // Use the size that the browser reports only if it is near the estimate. On an emulated screen,
    // the reported size ignores the device pixel ratio.
    const side = (length: number, reported = Infinity) => {
      const estimate = length * devicePixelRatio;
      return Math.abs(reported - estimate) <= 1 ? reported : Math.round(estimate);
    };
    const size = {
      width: side(box.width, exact?.inlineSize),
      height: side(box.height, exact?.blockSize),
    };
    Object.assign(this.canvas, size);
    // A pin that was in view stays in view, as when a panel opens over its part of the picture.
    const pin = this.pinOnScreen && this.pinned.value;
    this.move((camera) => {
      camera.resize(size, devicePixelRatio);
      if (pin && !this.pinOnScreen) camera.reveal({ ...pin, width: 1, height: 1 });
    });
    // Resizing has cleared the canvas, so draw before the browser paints this frame.
    this.#draw();
  }

  #redraw(): void {
    this.viewpoint.value = this.#camera.viewpoint;
    this.canvas.ariaBusy = "true";
    this.#frameRequest ||= requestAnimationFrame(() => {
      this.#frameRequest = 0;
      this.#draw();
    });
  }

  #updateAriaBusy(): void {
    const isBusy = this.#frameRequest || this.#next || this.#layer?.isLoading;
    this.canvas.ariaBusy = String(Boolean(isBusy));
  }

  #draw(): void {
    const context = this.canvas.getContext("2d");
    const camera = this.#camera;
    const layer = this.#layer;
    this.#updateAriaBusy();
    // Keep the old drawing if the camera is already set up for the next picture, and that picture
    // has a different size or origin.
    if (!context || (layer && !coincide(layer.source, camera.picture))) return;
    context.clearRect(0, 0, this.canvas.width, this.canvas.height);
    if (!layer || this.canvas.width * this.canvas.height === 0) return;

    this.zoom.value = camera.zoom;
    drawBackground(context, camera, this.#decorations.background);
    layer.draw(context);
    this.#decorations.overlay?.(context, camera);
    if (this.#decorations.hasGrid) drawGrid(context, camera);
    for (const mark of this.#decorations.marks) drawMark(context, camera, mark);
  }
}
