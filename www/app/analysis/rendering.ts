// Tiles that are painted from full-precision values: the reference's tiles, and the adjusted tiles
// that replace the picture's own.

import { computed, type ReadonlySignal, signal } from "@preact/signals";
import { type Problem, toProblem } from "../../shared/problem.ts";
import type { Tiles } from "../../view/canvas/paint-target.ts";
import type { ComparisonModel } from "./comparison.ts";
import type { AnalysisContext } from "./context.ts";
import type { Exposure } from "./exposure.ts";
import { ReferenceLayer } from "./reference-layer.ts";
import type { Scene } from "./service.ts";

export class Rendering {
  readonly reference = new ReferenceLayer();
  readonly referenceScene = computed((): Scene | undefined => {
    const pairing = !this.#exposure.isOfDifference.value && this.#comparison.pairing.value;
    return pairing ? { ...pairing, side: "reference" } : undefined;
  });
  /** Why the picture or the reference cannot be painted. The picture then shows unadjusted. */
  readonly failure = computed(() => {
    const { scene, reason } = this.#failed.value ?? {};
    const isDisplayed = scene === this.#exposure.scene.value || scene === this.referenceScene.value;
    return isDisplayed ? reason : undefined;
  });
  /**
   * Whether a tile of the difference has been painted. Until then, the previous view stays visible.
   */
  readonly hasDifference = signal(false);
  readonly #failed = signal<{ scene: Scene; reason: Problem }>();

  readonly #tiles: ReadonlySignal<Tiles | undefined> = computed(() => {
    const { scene, isChanged, isOfDifference } = this.#exposure;
    const isWanted = isChanged.value || isOfDifference.value;
    return isWanted ? this.#tilesOf(scene.value, this.#tiles) : undefined;
  });
  readonly #referenceTiles: ReadonlySignal<Tiles | undefined> = computed(() =>
    this.#tilesOf(this.referenceScene.value, this.#referenceTiles),
  );
  /**
   * Where to paint the reference. It is painted before the user switches to it, but only once the
   * comparison's `figures` have been computed, so that painting does not delay them.
   */
  readonly #referencePlace = computed(() => {
    const { compared, figures, mode } = this.#comparison;
    const isDue = mode.value !== "picture" || figures.answer.value !== undefined;
    return isDue ? compared.answer.value?.place : undefined;
  });

  readonly #context: AnalysisContext;
  readonly #comparison: ComparisonModel;
  readonly #exposure: Exposure;
  #latestId = 0;
  #painted: Tiles | undefined;

  constructor(context: AnalysisContext, comparison: ComparisonModel, exposure: Exposure) {
    this.#context = context;
    this.#comparison = comparison;
    this.#exposure = exposure;
    // The old reference's pixels must not show under the new reference's name.
    comparison.chosen.subscribe(() => this.reference.clear());
    exposure.isOfDifference.subscribe(() => {
      this.hasDifference.value = false;
    });
    // Run one repaint at a time, so that dragging a slider shows intermediate results.
    context.query(
      () => ({ tiles: this.#tiles.value }),
      async ({ tiles }) => tiles !== this.#painted && context.model.peek()?.repaint(),
    );
    context.query(
      () => ({ tiles: this.#referenceTiles.value, place: this.#referencePlace.value }),
      async ({ tiles, place }) => {
        if (!tiles) this.reference.clear();
        else if (place) await this.reference.show(tiles, place);
      },
    );
  }

  /** Returns the tiles to paint, or undefined if the picture's own tiles will do. */
  takeTiles(): Tiles | undefined {
    this.#painted = this.#tiles.peek();
    return this.#painted;
  }

  /**
   * Returns a scene's tiles. A request for a tile fails once `latest` holds newer tiles, since the
   * worker keeps no older pictures.
   */
  #tilesOf(scene: Scene | undefined, latest: ReadonlySignal<Tiles | undefined>): Tiles | undefined {
    if (!scene || this.#failed.value?.scene === scene) return undefined;
    // A scene's id is negative, because the file's own pictures use the positive ids.
    const id = -++this.#latestId;
    const display = this.#exposure.display.value;
    const tile: Tiles["tile"] = async (address, isDraft) => {
      if (latest.peek()?.id !== id) throw new Error("the picture is no longer displayed");
      try {
        const bitmap = await this.#context.service.tile(scene, display, address, isDraft);
        if (scene.side === "difference")
          this.hasDifference.value = this.#exposure.isOfDifference.value;
        return bitmap;
      } catch (error) {
        this.#failed.value = { scene, reason: toProblem(error) };
        throw error;
      }
    };
    return { id, tile, isSlow: true };
  }
}
