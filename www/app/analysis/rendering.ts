// The tiles that are painted from full-precision values: in the picture's place, and the reference's.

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
  /** Why one of the two cannot be painted. The picture then shows plain. */
  readonly failure = computed(() => {
    const { scene, reason } = this.#failed.value ?? {};
    const isDisplayed = scene === this.#exposure.scene.value || scene === this.referenceScene.value;
    return isDisplayed ? reason : undefined;
  });
  /** Until it is true, whatever showed before the difference was asked for is still on the stage. */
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
  /** The reference is painted ahead of a flip, but only after the figures, which would otherwise wait for it. */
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
    // Another file's pixels must not show under the new one's name.
    comparison.chosen.subscribe(() => this.reference.clear());
    exposure.isOfDifference.subscribe(() => {
      this.hasDifference.value = false;
    });
    // One painting at a time, so that a drag shows its way and not only its end.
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

  /** None if the picture's own will do. */
  takeTiles(): Tiles | undefined {
    this.#painted = this.#tiles.peek();
    return this.#painted;
  }

  /** They are given only while they are the `latest`, since the worker keeps no older pictures. */
  #tilesOf(scene: Scene | undefined, latest: ReadonlySignal<Tiles | undefined>): Tiles | undefined {
    if (!scene || this.#failed.value?.scene === scene) return undefined;
    // The file's own pictures have the positive numbers.
    const id = -++this.#latestId;
    const display = this.#exposure.display.value;
    const tile: Tiles["tile"] = async (address, isDraft) => {
      if (latest.peek()?.id !== id) throw new Error("the picture is no longer on show");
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
