// The elements that float over the picture: the hint, the labels that name each side of a
// comparison, and the handle of the dividing line in "wipe" mode.

import type { JSX } from "preact";
import { inUnit } from "../../engine/analysis/units.ts";
import { visible } from "../../shared/wording.ts";
import { Button, IconButton } from "../../view/widgets/button.tsx";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { ComparisonModel } from "./comparison.ts";
import type { Exposure } from "./exposure.ts";
import type { Hint } from "./hint.ts";
import type { Rendering } from "./rendering.ts";

interface Props {
  model: ViewerModel;
  comparison: ComparisonModel;
  exposure: Exposure;
  hint: Hint;
  rendering: Rendering;
}

export function StageNotes({ model, comparison, exposure, hint, rendering }: Props): JSX.Element {
  const mode = comparison.mode.value;
  return (
    <>
      <div role="status">
        <HintLine hint={hint} exposure={exposure} />
        <CarriedOverLine exposure={exposure} />
      </div>
      {mode === "wipe" && <span class="tag">{visible(model.name)}</span>}
      {mode === "difference" && <DifferenceTag exposure={exposure} rendering={rendering} />}
      {(mode === "wipe" || mode === "reference") && (
        <span class="tag of-reference">Reference: {comparison.name.value}</span>
      )}
      {mode === "wipe" && <Wipe comparison={comparison} />}
    </>
  );
}

function DifferenceTag({
  exposure,
  rendering,
}: Pick<Props, "exposure" | "rendering">): JSX.Element {
  const {
    points: [black, white],
    stops,
  } = exposure.display.value;
  const factor = Number((2 ** stops / (white - black)).toPrecision(3));
  const amplified = factor === 1 ? "Difference" : `Difference × ${factor}`;
  // Equal black and white points act as a threshold: every larger difference shows as white.
  const text =
    black === white ? `Difference above ${inUnit(white, exposure.unit.value)}` : amplified;
  return (
    <span class="tag">{rendering.hasDifference.value ? text : "Working out the difference…"}</span>
  );
}

function HintLine({ hint, exposure }: Pick<Props, "hint" | "exposure">): JSX.Element | null {
  const advice = hint.advice.answer.value;
  if (!advice) return null;
  const { text, toMark, helpsToNormalise } = advice;
  return (
    <div class="controls hint">
      <p>{text}</p>
      {toMark && <Button onClick={() => hint.mark(toMark)}>Mark</Button>}
      {helpsToNormalise && <Button onClick={() => exposure.normalise()}>Normalise</Button>}
      <IconButton icon="close" label="Dismiss the hint" onClick={() => hint.dismiss()} />
    </div>
  );
}

function CarriedOverLine({ exposure }: Pick<Props, "exposure">): JSX.Element | null {
  const { isCarriedOver, isChanged, isOfDifference } = exposure;
  if (!isCarriedOver.value || !isChanged.value || isOfDifference.value) return null;
  const dismiss = () => {
    isCarriedOver.value = false;
  };
  return (
    <div class="controls hint">
      <p>The previous file’s exposure still applies.</p>
      <Button onClick={() => exposure.reset()}>Reset it</Button>
      <IconButton icon="close" label="Keep the exposure" onClick={dismiss} />
    </div>
  );
}

function Wipe({ comparison: { split } }: Pick<Props, "comparison">): JSX.Element {
  return (
    <div class="wipe" style={{ "--split": split.value }}>
      <input
        type="range"
        aria-label="Line between the picture and the reference"
        min={0}
        max={100}
        step="any"
        value={100 * split.value}
        onInput={({ currentTarget }) => {
          split.value = currentTarget.valueAsNumber / 100;
        }}
      />
    </div>
  );
}
