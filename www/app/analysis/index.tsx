// The analysis: exposure, comparison with a reference, and marks on NaN, infinite, clipped or
// differing pixels. It is loaded on first use, and implements `AnalysisSlots` from
// viewer/analysis-slots.ts.
//
// Signals determine which `Scene` is wanted, and each `Query` asks the worker (service.ts) about
// the latest `Scene`. Tiles with the adjustments applied replace the picture's own tiles
// (rendering.ts). Marks, pixel values and the reference are drawn over the tiles (overlays.ts).

import { batch, computed, effect, untracked } from "@preact/signals";
import type { JSX } from "preact";
import { FINDING_KINDS } from "../../engine/analysis/findings.ts";
import type { Bins } from "../../engine/analysis/survey.ts";
import type { Field } from "../../lib/index.ts";
import type { AnalysisSlots } from "../viewer/analysis-slots.ts";
import type { ToolName } from "../viewer/panel-state.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import { ComparePanel } from "./compare-panel.tsx";
import { ComparedValues } from "./compared-values.tsx";
import { ComparisonModel } from "./comparison.ts";
import { AnalysisContext, type AnalysisHost } from "./context.ts";
import { Exposure, type ExposureSettings } from "./exposure.ts";
import { ExposurePanel } from "./exposure-panel.tsx";
import { Hint } from "./hint.ts";
import { Marks } from "./marks.ts";
import { Overlays } from "./overlays.ts";
import { Rendering } from "./rendering.ts";
import { StageNotes } from "./stage-notes.tsx";
import "./analysis.css";

export interface AnalysisSettings extends ExposureSettings {
  /** The names of the `Finding` kinds whose pixels are marked. An unknown name is ignored. */
  marks: string[];
}

/** The analysis outlives the displayed file, so that settings and the reference can carry over. */
export class Analysis implements AnalysisSlots {
  readonly comparison: ComparisonModel;
  readonly exposure: Exposure;
  readonly marks: Marks;
  readonly hint: Hint;
  readonly rendering: Rendering;
  /** Whether the exposure or a comparison alters what is displayed. Marks do not count. */
  readonly isAltering = computed(
    () => this.exposure.isChanged.value || this.comparison.mode.value !== "picture",
  );
  readonly #context: AnalysisContext;
  readonly #overlays: Overlays;

  constructor(host: AnalysisHost) {
    const context = new AnalysisContext(host);
    this.#context = context;
    this.comparison = new ComparisonModel(context);
    this.exposure = new Exposure(context, this.comparison);
    this.marks = new Marks(context, this.exposure);
    this.hint = new Hint(context, this.exposure, this.marks);
    this.rendering = new Rendering(context, this.comparison, this.exposure);
    this.#overlays = new Overlays(
      context,
      this.comparison,
      this.exposure,
      this.marks,
      this.rendering,
    );
    effect(() => {
      const model = context.model.value;
      return model && untracked(() => this.#attach(model));
    });
  }

  get isBusy(): boolean {
    return this.#context.isBusy || this.rendering.reference.isLoading;
  }

  get referenceFields(): Field[] | undefined {
    return this.comparison.compared.last.value?.answer?.fields;
  }

  /** The exposure and the marks, as a link stores them. */
  get settings(): AnalysisSettings {
    return {
      ...this.exposure.settings,
      marks: FINDING_KINDS.filter((kind) => this.marks.isOn(kind)),
    };
  }

  restore({ marks, ...exposure }: AnalysisSettings): void {
    const kinds = FINDING_KINDS.filter((kind) => marks.includes(kind));
    const hasExposure = Object.values(exposure).some((value) => value !== undefined);
    batch(() => {
      if (hasExposure && this.exposure.isOfDifference.value) this.comparison.show("picture");
      this.exposure.restore(exposure);
      this.marks.forget();
      if (kinds.length > 0) this.marks.add(kinds);
    });
  }

  tool(name: ToolName, model: ViewerModel): JSX.Element {
    if (name === "Exposure") return <ExposurePanel {...this} />;
    return <ComparePanel comparison={this.comparison} model={model} />;
  }

  stageNotes(model: ViewerModel): JSX.Element {
    return <StageNotes {...this} model={model} />;
  }

  readout(): JSX.Element | false {
    const { hasComparison } = this.#context.preferences;
    return hasComparison.value && <ComparedValues comparison={this.comparison} />;
  }

  async histogram(): Promise<Bins | undefined> {
    const subject = this.#context.subject.value;
    return subject && this.#context.service.histogram(subject);
  }

  /**
   * Returns the adjusted view as a PNG, or undefined if nothing alters the picture. In "wipe" mode,
   * the PNG holds only the picture, without the reference.
   */
  png(): Promise<Blob> | undefined {
    const isFlipped = this.comparison.mode.value === "reference";
    const scene = (isFlipped ? this.rendering.referenceScene : this.exposure.scene).value;
    if (!scene || !this.isAltering.value) return undefined;
    return this.#context.keepAliveFor(
      this.#context.service.png(scene, this.exposure.display.value),
    );
  }

  /** Resets the analysis and frees its memory. Called when all files are closed. */
  forget(): void {
    batch(() => {
      this.comparison.forget();
      this.#forgetDisplay();
    });
    this.#context.release();
  }

  /** Connects the analysis to a file's model, and returns a function that disconnects it. */
  #attach(model: ViewerModel): () => void {
    let isNew = !model.finished.value;
    model.substitute = () => {
      if (isNew && !model.isContinuation) this.#forgetDisplay();
      if (isNew) this.exposure.isCarriedOver.value = model.isContinuation;
      isNew = false;
      return this.rendering.takeTiles();
    };
    const stopDrawing = effect(() => {
      model.overlay.value = this.#overlays.drawing();
    });
    return () => {
      stopDrawing();
      this.#overlays.forgetView();
      // Keep the worker while there is a reference: if the reference's file has changed on disk,
      // the worker has the only copy of it.
      if (!this.comparison.chosen.peek()) this.#context.release();
    };
  }

  #forgetDisplay(): void {
    this.exposure.forget();
    this.marks.forget();
  }
}
