import { computed, effect, type ReadonlySignal } from "@preact/signals";
import type { FileAccess, ShownPicture } from "../../engine/open-file.ts";
import type { Rgba } from "../../engine/surface.ts";
import type { Sample, Tile } from "../../lib/index.ts";
import { contains, type Point, toFileCoordinates, toStored } from "../../shared/geometry.ts";
import type { ZoomCanvas } from "../../view/canvas/zoom-canvas.ts";
import { LatestAnswer } from "../kit/latest-answer.ts";

/** Reads the decoded values of the pixel under the pointer, or else of the pinned pixel. */
export class Probe {
  /** The probed pixel, in the displayed picture's coordinates. */
  readonly pixel: ReadonlySignal<Point | undefined>;
  /** The probed pixel, in the file's own coordinates. */
  readonly position: ReadonlySignal<Point | undefined>;
  /** The montage tile that contains the probed pixel. */
  readonly tile: ReadonlySignal<Tile | undefined>;
  readonly color = new LatestAnswer<Rgba>();
  readonly samples = new LatestAnswer<Sample[]>();
  readonly close: () => void;

  constructor(
    file: FileAccess,
    shown: ReadonlySignal<ShownPicture | undefined>,
    picture: ZoomCanvas,
  ) {
    const target = computed(() => {
      const point = picture.hovered.value ?? picture.pinned.value;
      if (!point || !shown.value || !contains(shown.value, point)) return undefined;
      return { ...shown.value, point, stored: toStored(point, shown.value) };
    });
    this.pixel = computed(() => target.value?.point);
    this.position = computed(
      () => target.value && toFileCoordinates(target.value.point, target.value),
    );
    this.tile = computed(() => {
      const at = target.value;
      return at?.info.tiles.find((tile) => contains(tile, at.stored));
    });
    this.close = effect(() => {
      const at = target.value;
      this.color.ask(async () => at && file.color(at.id, at.point));
      this.samples.ask(async () => at && file.samples(at.id, at.point));
    });
  }
}
