import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { visible } from "../../shared/wording.ts";
import type { ComparisonModel } from "./comparison.ts";
import type { Labels, SceneSide } from "./service.ts";

/**
 * Shows the compared values of the probed pixel (the one under the pointer, or else the pinned
 * one). If stored samples are compared, the picture's own row is left out, because the readout
 * above already shows those samples.
 */
export function ComparedValues({
  comparison,
}: {
  comparison: ComparisonModel;
}): JSX.Element | null {
  // Keep the same rows while a frame cannot be compared, so that the readout keeps its height and
  // the picture does not jump.
  const isAsStored = useRef(true);
  isAsStored.current = comparison.compared.last.value?.answer?.isAsStored ?? isAsStored.current;
  if (!comparison.chosen.value) return null;
  const { last, isPending } = comparison.probed;
  const sides: SceneSide[] = isAsStored.current
    ? ["reference", "difference"]
    : ["picture", "reference", "difference"];
  return (
    <div class="readout compared" aria-busy={isPending.value}>
      {sides.map((side) => (
        <p key={side} style={{ visibility: last.value ? undefined : "hidden" }}>
          <span class="where faint">{side}</span> <Values labels={last.value?.answer?.[side]} />
        </p>
      ))}
    </div>
  );
}

function Values({ labels }: { labels?: Labels }): JSX.Element {
  return (
    <span class="samples">
      {labels?.area.width === 0 ? (
        <span class="faint">none here</span>
      ) : (
        labels?.lanes.map(({ name, texts }, index) => (
          <span key={index}>
            <span class="faint">{visible(name)}</span> {texts[0]}{" "}
          </span>
        ))
      )}
    </span>
  );
}
