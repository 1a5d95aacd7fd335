// The worker's service for everything that needs full-precision pixels. Every call specifies its
// files and view in full, so no call depends on an earlier one.

import type { Cells, Finding, FindingMap } from "../../engine/analysis/findings.ts";
import { type Display, Painter } from "../../engine/analysis/paint.ts";
import type { Alignment } from "../../engine/analysis/pair.ts";
import { type Bins, histogram } from "../../engine/analysis/survey.ts";
import type { ValueRange } from "../../engine/analysis/tone.ts";
import type { LabelledLane, PaintedValues } from "../../engine/analysis/values.ts";
import { fullRect } from "../../engine/surface.ts";
import { type TileAddress, tileArea } from "../../engine/tiling.ts";
import { type ChannelKind, type Field, toPng } from "../../lib/index.ts";
import { type Figures, lanesOf } from "../../lib/internal.ts";
import { overlap, type Point, type Rect } from "../../shared/geometry.ts";
import { DeepViews, type Pairing, type Subject } from "./deep-views.ts";

/**
 * Something that can be displayed: a picture alone, or one `side` of a comparison (the picture, the
 * reference or their difference). The reference uses its own pixel coordinates, and the other two
 * sides use the picture's.
 */
export type Scene = (Subject & { side?: undefined }) | (Pairing & { side: SceneSide });
export type SceneSide = "picture" | "reference" | "difference";

/**
 * A scene, with the `limits` outside which its exposure clips a value. The limits are ignored if
 * the scene is a difference.
 */
export interface ExposedScene {
  scene: Scene;
  limits: ValueRange;
}

export interface Overview {
  /** The lowest and highest finite values, if there are any. */
  range?: ValueRange;
  /** The number of pixels with each finding. */
  counts: Record<Finding, number>;
}

export interface Compared extends Alignment {
  /** The index of the reference's frame, if its file has several. */
  frame?: number;
  /** The reference's header fields. Undefined for a web image. */
  fields?: Field[];
  /** What was lost in reading the reference, if it is a web image. */
  webLosses: string[];
}

/**
 * The values of an area's pixels as text, in displayed units. Each `Lane` (a channel or a
 * difference) has its own `texts`, row by row.
 */
export interface Labels {
  area: Rect;
  lanes: { name: string; kind?: ChannelKind; texts: string[] }[];
}

export class Analyser {
  readonly #views = new DeepViews();

  async tile(
    scene: Scene,
    display: Display,
    address: TileAddress,
    isDraft: boolean,
  ): Promise<ImageBitmap> {
    const values = await this.#painted(scene, display);
    const painter = new Painter(values, display);
    const area = tileArea(address, values);
    const factor = 2 ** address.level;
    const { data, width, height } = await (isDraft
      ? painter.sampled(area, factor)
      : painter.averaged(area, factor));
    return createImageBitmap(new ImageData(data, width, height));
  }

  async png(scene: Scene, display: Display): Promise<Blob> {
    const values = await this.#painted(scene, display);
    const pixels = await new Painter(values, display).sampled(fullRect(values));
    return new Blob([await toPng(pixels)], { type: "image/png" });
  }

  async overview(exposed: ExposedScene): Promise<Overview> {
    const { range, map } = await this.#survey(exposed);
    return { range, counts: map.counts() };
  }

  async range(subject: Subject): Promise<ValueRange | undefined> {
    return (await this.#views.picture(subject)).range();
  }

  async histogram(subject: Subject): Promise<Bins | undefined> {
    const deepView = await this.#views.picture(subject);
    const range = await deepView.range();
    return range && histogram(await deepView.shown(), range);
  }

  async cells(exposed: ExposedScene, area: Rect, side: number): Promise<Cells> {
    return (await this.#survey(exposed)).map.cells(area, side);
  }

  async next(exposed: ExposedScene, mask: number, after?: Point): Promise<Point | undefined> {
    return (await this.#survey(exposed)).map.next(mask, after);
  }

  async compare(pairing: Pairing): Promise<Compared> {
    const [{ alignment }, { view, info }, { file, webLosses }] = await Promise.all([
      this.#views.pair(pairing),
      this.#views.reference(pairing),
      this.#views.referenceFile(pairing.reference.file),
    ]);
    const frame = file.info.frames.length > 1 ? view.frame : undefined;
    return {
      ...alignment,
      frame,
      fields: webLosses ? undefined : info.fields,
      webLosses: webLosses ?? [],
    };
  }

  async figures(pairing: Pairing): Promise<Figures> {
    return (await (await this.#views.pair(pairing)).measures()).figures;
  }

  /**
   * Returns the values in `area`. For a picture alone, these are its stored samples if `hasStored`
   * is true, and otherwise its colours. For a comparison, they are the compared values.
   */
  async labels(scene: Scene, area: Rect): Promise<Labels> {
    if (!scene.side) {
      const deepView = await this.#views.picture(scene);
      const values = await (deepView.hasStored ? deepView.stored() : deepView.shown());
      return labelsOf(lanesOf(values), overlap(area, fullRect(values)));
    }
    const pair = await this.#views.pair(scene);
    const bounds = scene.side === "difference" ? pair.difference.area : fullRect(pair[scene.side]);
    return labelsOf(pair.lanes(scene.side), overlap(area, bounds));
  }

  async #painted(scene: Scene, { isFalseColor }: Display): Promise<PaintedValues> {
    if (scene.side === "difference")
      return (await this.#views.pair(scene)).difference.toValues(isFalseColor);
    if (scene.side === "reference") return (await this.#views.reference(scene)).shown();
    return (await this.#views.picture(scene)).shown();
  }

  async #survey({ scene, limits }: ExposedScene): Promise<{ range?: ValueRange; map: FindingMap }> {
    if (scene.side !== "difference") return (await this.#views.picture(scene)).survey(limits);
    const { figures, map } = await (await this.#views.pair(scene)).measures();
    return { range: [0, figures.largest?.value ?? 0], map };
  }
}

function labelsOf(lanes: LabelledLane[], area: Rect): Labels {
  const pixels = Array.from({ length: area.width * area.height }, (_, at) => ({
    x: area.x + (at % area.width),
    y: area.y + Math.floor(at / area.width),
  }));
  return {
    area,
    lanes: lanes.map(({ name, kind, text }) => ({ name, kind, texts: pixels.map(text) })),
  };
}
