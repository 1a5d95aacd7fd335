// The interface through which the analysis (exposure, marks and comparison) adds to the viewer.
// This is all that the viewer knows about the analysis.

import type { ReadonlySignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Bins } from "../../engine/analysis/survey.ts";
import type { Field } from "../../lib/index.ts";
import type { ToolName } from "./panel-state.ts";
import type { ViewerModel } from "./viewer-model.ts";

export interface AnalysisSlots {
  /** Renders the controls of a tool (Exposure or Compare) that is switched on. */
  tool(name: ToolName, model: ViewerModel): ComponentChildren;
  /** Renders the hint, labels and controls that float over the picture. */
  stageNotes(model: ViewerModel): ComponentChildren;
  /** Renders extra lines under the readout of the probed pixel's values. */
  readout(): ComponentChildren;
  /** Returns the displayed picture's full-precision histogram, if it has any finite value. */
  histogram(): Promise<Bins | undefined>;
  /** The header fields of the comparison's reference. */
  readonly referenceFields: Field[] | undefined;
}

/** The analysis is loaded on first use. */
export interface LazyAnalysis {
  readonly loaded: ReadonlySignal<AnalysisSlots | undefined>;
  readonly isBusy: boolean;
  use(): Promise<void>;
}
