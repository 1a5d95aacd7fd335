import { signal } from "@preact/signals";
import type { Rect } from "../../shared/geometry.ts";
import { Camera } from "../../view/canvas/camera.ts";
import type { Tiles } from "../../view/canvas/paint-target.ts";
import { TileLayer } from "../../view/canvas/tile-layer.ts";

export interface PlacedReference {
  layer: TileLayer;
  camera: Camera;
  /** The reference's rectangle, in the picture's pixels. */
  place: Rect;
}

/**
 * The reference's tiles. The tiles in view stay loaded, so that switching from the picture to the
 * reference is instant.
 */
export class ReferenceLayer {
  /** The current layer. The object is replaced whenever there is something new to draw. */
  readonly placed = signal<PlacedReference>();
  #pictureCamera = new Camera(false);
  #loadingLayer: TileLayer | undefined;

  get isLoading(): boolean {
    return this.placed.value?.layer.isLoading ?? false;
  }

  /** Shows new tiles. The previous tiles stay until the new ones have loaded. */
  async show(tiles: Tiles, place: Rect): Promise<void> {
    const source = { ...tiles, width: place.width, height: place.height, origin: { x: 0, y: 0 } };
    const camera = new Camera(false);
    camera.setPicture(source);
    camera.follow(this.#pictureCamera, place);
    const layer = new TileLayer(source, camera, () => this.#requestRedraw());
    this.#loadingLayer = layer;
    await layer.load();
    if (layer !== this.#loadingLayer) return layer.close();
    this.placed.peek()?.layer.close();
    this.placed.value = { layer, camera, place };
    this.follow(this.#pictureCamera);
  }

  /** Follows the picture's camera, and loads the tiles that have come into view. */
  follow(pictureCamera: Camera): void {
    const placed = this.placed.peek();
    this.#pictureCamera = pictureCamera;
    placed?.camera.follow(pictureCamera, placed.place);
    void placed?.layer.load();
    this.#requestRedraw();
  }

  clear(): void {
    this.placed.peek()?.layer.close();
    this.#loadingLayer = undefined;
    this.placed.value = undefined;
  }

  #requestRedraw(): void {
    const placed = this.placed.peek();
    this.placed.value = placed && { ...placed };
  }
}
