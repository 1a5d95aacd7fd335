// The places in the viewer that the analysis fills. The viewer knows no more of the analysis than this.

import type { ReadonlySignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Bins } from "../../engine/analysis/survey.ts";
import type { Field } from "../../lib/index.ts";
import type { ToolName } from "./panel-state.ts";
import type { ViewerModel } from "./viewer-model.ts";

export interface AnalysisSlots {
  /** The controls of a tool that is switched on. */
  tool(name: ToolName, model: ViewerModel): ComponentChildren;
  /** Over the picture. */
  stageNotes(model: ViewerModel): ComponentChildren;
  /** Under the probe's line. */
  readout(): ComponentChildren;
  /** Of the picture on show, at its full precision. None if it has no finite value. */
  histogram(): Promise<Bins | undefined>;
  /** The header of the picture that the one on show is compared with. */
  readonly referenceFields: Field[] | undefined;
}

/** The analysis is loaded on first use. */
export interface LazyAnalysis {
  readonly loaded: ReadonlySignal<AnalysisSlots | undefined>;
  readonly isBusy: boolean;
  use(): Promise<void>;
}
