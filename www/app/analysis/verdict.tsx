// How the picture and its reference differ, in words.

import type { JSX } from "preact";
import { type Figures, notesOn, psnrOf } from "../../lib/internal.ts";
import { isSameSize } from "../../shared/geometry.ts";
import { forUser } from "../../shared/problem.ts";
import {
  counted,
  dimensions,
  grouped,
  sentence,
  significant,
  visible,
} from "../../shared/wording.ts";
import { Button } from "../../view/widgets/button.tsx";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import type { ComparisonModel } from "./comparison.ts";
import type { Compared } from "./service.ts";

interface Props {
  comparison: ComparisonModel;
  model: ViewerModel;
}

export function Verdict({ comparison, model }: Props): JSX.Element {
  const { chosen, source, compared, figures } = comparison;
  const failure = compared.failure.value ?? figures.failure.value;
  if (failure) {
    return (
      <p class="fault" role="alert">
        {visible(sentence(`cannot compare with ${comparison.name.value}: ${forUser(failure)}`))}
      </p>
    );
  }
  if (!chosen.value)
    return (
      <p class="faint">
        Pick a reference picture. It is kept while you view other frames and files.
      </p>
    );
  if (!source.value && model.finished.value) {
    const isClosed = chosen.value !== "previous";
    return (
      <p class="faint">
        {isClosed ? "The reference has been closed." : "Waiting for the file to change."}
      </p>
    );
  }
  const measured = figures.last.value?.answer;
  const alignment = compared.last.value?.answer;
  return (
    <div class="verdict" aria-busy={figures.isPending.value}>
      <p class="figures">
        {measured ? <Measures figures={measured} model={model} /> : "Comparing…"}
      </p>
      {alignment && <Alignment comparison={comparison} alignment={alignment} />}
      {alignment &&
        caveatsOf(alignment, measured, model).map((caveat) => (
          <p key={caveat} class="faint">
            {visible(sentence(caveat))}
          </p>
        ))}
    </div>
  );
}

function Measures({ figures, model }: { figures: Figures; model: ViewerModel }): JSX.Element {
  const { pixels, differing, largest, notFinite, meanSquare, unit } = figures;
  if (pixels === 0) return <>The two pictures do not overlap.</>;
  if (differing === 0) return <>No pixel differs, of {grouped(pixels)}.</>;
  // Formats a value as ImageMagick does: in sample units (such as 0 to 255), and then as a fraction
  // of full scale.
  const both = (value: number) =>
    `${significant(value * unit)}${unit > 1 ? ` (${significant(value)})` : ""}`;
  return (
    <>
      <span>
        <strong>{grouped(differing)}</strong> of {counted(pixels, "pixel")}{" "}
        {differing === 1 ? "differs" : "differ"}
      </span>{" "}
      {notFinite && (
        <span>
          {grouped(notFinite.count)} by NaN or infinity{" "}
          <Button onClick={() => model.goTo(notFinite.first)}>Go to the first</Button>
        </span>
      )}{" "}
      {largest && (
        <>
          <span>
            largest {both(largest.value)} in {visible(largest.channel)}{" "}
            <Button onClick={() => model.goTo(largest.at)}>Go to it</Button>
          </span>{" "}
          <span>RMSE {both(Math.sqrt(meanSquare))}</span>{" "}
          <span>PSNR {significant(psnrOf(meanSquare))} dB</span>
        </>
      )}
    </>
  );
}

function Alignment({
  comparison,
  alignment,
}: {
  comparison: ComparisonModel;
  alignment: Compared;
}): JSX.Element | null {
  const { size, place, byOrigin, originsDiffer } = alignment;
  const isEqual = isSameSize(size, place);
  if (isEqual && !originsDiffer) return null;
  const about = isEqual
    ? "The reference has another origin or page"
    : `The reference is ${dimensions(place)}, not ${dimensions(size)}`;
  const isShifted = byOrigin && originsDiffer;
  const how = isShifted
    ? `by origin or page, with its corner at ${place.x}, ${place.y}`
    : "at their top left corners";
  return (
    <p class="alignment">
      {about}. They line up {how}.
      {(isShifted || !isEqual) && " Only the overlapping pixels are compared."}{" "}
      {originsDiffer && (
        <Button
          onClick={() => {
            comparison.byOrigin.value = !byOrigin;
          }}
        >
          {byOrigin ? "Line up the corners" : "Line up by origin or page"}
        </Button>
      )}
    </p>
  );
}

/** Returns the caveats to show under the comparison's numbers. */
function caveatsOf(compared: Compared, figures: Figures | undefined, model: ViewerModel): string[] {
  const { loss, webLosses } = compared;
  const caveats = [
    ...notesOn(compared, figures).map(({ kind, message }) =>
      kind === "color" ? `${message}; choose “sRGB colours” to compare how they look` : message,
    ),
    figures?.notFinite &&
      figures.largest &&
      "the largest difference, RMSE and PSNR leave out NaN and infinity",
    loss && `the reference has missing pixels: ${forUser(loss)}`,
    model.shown.value?.loss && "this picture’s missing pixels count as 0",
    ...webLosses.map((lost) => `in reading the reference, ${lost}`),
  ];
  return caveats.filter((caveat) => typeof caveat === "string");
}
