// The slots in the viewer that the analysis fills. This is all that the viewer knows about it.

import type { ReadonlySignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import type { Bins } from "../../engine/analysis/survey.ts";
import type { Field } from "../../lib/index.ts";
import type { ToolName } from "./panel-state.ts";
import type { ViewerModel } from "./viewer-model.ts";

export interface AnalysisSlots {
  /** Renders the controls of a tool that is switched on. */
  tool(name: ToolName, model: ViewerModel): ComponentChildren;
  /** Renders what floats over the picture. */
  stageNotes(model: ViewerModel): ComponentChildren;
  /** Renders the lines under the probe's readout. */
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
