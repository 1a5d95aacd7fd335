// Everything that is drawn over the picture: marks, pixel values and the reference.

import { computed, signal } from "@preact/signals";
import type { Point, Rect } from "../../shared/geometry.ts";
import type { Camera } from "../../view/canvas/camera.ts";
import { drawBackground } from "../../view/canvas/decoration.ts";
import type { Overlay } from "../../view/canvas/zoom-canvas.ts";
import { MIN_LABELLED_SIDE } from "../viewer/viewer-model.ts";
import type { ComparisonModel } from "./comparison.ts";
import type { AnalysisContext } from "./context.ts";
import type { Exposure } from "./exposure.ts";
import { drawLabels } from "./label-overlay.ts";
import { type Grid, gridOver, MarkOverlay } from "./mark-overlay.ts";
import type { Marks } from "./marks.ts";
import type { Rendering } from "./rendering.ts";
import type { Labels, Scene } from "./service.ts";

/** The part of the camera's state that determines which marks and labels are needed. */
interface View {
  grid: Grid;
  /** The pixels in view, if they are drawn large enough to be labelled with their values. */
  labelled?: Rect;
}

export class Overlays {
  readonly #view = signal<View>();
  readonly #marked: () => MarkOverlay | undefined;
  readonly #labels: () => Labels | undefined;
  readonly #referenceLabels: () => Labels | undefined;
  readonly #context: AnalysisContext;
  readonly #comparison: ComparisonModel;
  readonly #rendering: Rendering;
  #cameraState: string | undefined;

  constructor(
    context: AnalysisContext,
    comparison: ComparisonModel,
    exposure: Exposure,
    marks: Marks,
    rendering: Rendering,
  ) {
    this.#context = context;
    this.#comparison = comparison;
    this.#rendering = rendering;
    this.#marked = this.#inView(
      () => (marks.mask.value ? exposure.scene.value : undefined),
      ({ grid }) => {
        // Use the clip limits with which `overview` last counted the pixels, so that the marks need
        // no further pass over the picture.
        const exposed = exposure.overview.last.value?.question;
        const isOfThisScene = exposed && exposed.scene === exposure.scene.value;
        return isOfThisScene ? { grid, mask: marks.mask.value, exposed } : undefined;
      },
      async (_scene, { grid, mask, exposed }) =>
        new MarkOverlay(grid, await context.service.cells(exposed, grid.area, grid.side), mask),
    );
    // During a comparison, label the picture with the values that are compared.
    const labelledScene = computed((): Scene | undefined => {
      const scene = exposure.scene.value;
      const pairing = comparison.pairing.value;
      const isPaired = pairing && !scene?.side && !comparison.compared.failure.value;
      return isPaired ? { ...pairing, side: "picture" } : scene;
    });
    this.#labels = this.#labelsOf(
      () => labelledScene.value,
      () => ({ x: 0, y: 0 }),
    );
    this.#referenceLabels = this.#labelsOf(
      () => rendering.referenceScene.value,
      () => comparison.compared.answer.value?.place,
    );
  }

  /**
   * Returns an overlay for the current state. It reads the signals that the overlay depends on, so
   * an effect that calls it runs again when they change.
   */
  drawing(): Overlay {
    const marked = this.#marked();
    const labels = this.#labels();
    const drawReference = this.#referenceDrawing();
    return (pen, camera) => {
      this.#followCamera(camera);
      marked?.draw(pen, camera);
      if (labels) drawLabels(pen, camera, labels);
      drawReference?.(pen, camera);
    };
  }

  /**
   * Forgets the camera's state. Called when the picture is replaced by a picture that has not been
   * drawn yet.
   */
  forgetView(): void {
    this.#view.value = undefined;
    this.#cameraState = undefined;
  }

  #referenceDrawing(): Overlay | undefined {
    const mode = this.#comparison.mode.value;
    const background = this.#context.preferences.background.value;
    if (mode !== "reference" && mode !== "wipe") return undefined;
    const split = mode === "wipe" ? this.#comparison.split.value : 0;
    const placed = this.#rendering.reference.placed.value;
    const labels = this.#referenceLabels();
    return (pen, { viewport: { width, height } }) => {
      pen.save();
      pen.beginPath();
      pen.rect(Math.round(width * split), 0, width, height);
      pen.clip();
      pen.clearRect(0, 0, width, height);
      if (placed) {
        drawBackground(pen, placed.camera, background);
        placed.layer.draw(pen);
        if (labels) drawLabels(pen, placed.camera, labels);
      }
      pen.restore();
    };
  }

  #followCamera(camera: Camera): void {
    const { visible, viewport, zoom, density } = camera;
    const state = JSON.stringify([camera.toScreen(visible), visible, viewport, zoom]);
    if (state === this.#cameraState) return;
    this.#cameraState = state;
    this.#rendering.reference.follow(camera);
    const labelled = zoom >= MIN_LABELLED_SIDE * density ? camera.inView : undefined;
    this.#view.value = { grid: gridOver(camera), labelled };
  }

  /**
   * Returns a getter for the labels in view. `placeOf` returns the position of the scene's top left
   * corner, in the picture's pixels.
   */
  #labelsOf(
    sceneOf: () => Scene | undefined,
    placeOf: () => Point | undefined,
  ): () => Labels | undefined {
    return this.#inView(
      sceneOf,
      ({ labelled }) => {
        const place = labelled && this.#context.preferences.hasGrid.value && placeOf();
        return place
          ? { ...labelled, x: labelled.x - place.x, y: labelled.y - place.y }
          : undefined;
      },
      (scene, area) => this.#context.service.labels(scene, area),
    );
  }

  /**
   * Queries the worker about a scene whenever the camera moves, and returns a getter for the
   * answer. The getter may return the answer for an earlier camera position, which can still be
   * drawn, but never the answer for another scene.
   */
  #inView<Question, Answer>(
    sceneOf: () => Scene | undefined,
    questionOf: (view: View) => Question | undefined,
    ask: (scene: Scene, question: Question) => Promise<Answer>,
  ): () => Answer | undefined {
    const { last } = this.#context.query(
      () => {
        const scene = sceneOf();
        const asked = scene && this.#view.value && questionOf(this.#view.value);
        return asked ? { scene, asked } : undefined;
      },
      ({ scene, asked }) => ask(scene, asked),
    );
    return () => (last.value?.question.scene === sceneOf() ? last.value?.answer : undefined);
  }
}
