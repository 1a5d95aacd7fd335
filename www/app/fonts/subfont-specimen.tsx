import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { guessFirstCode, Typeface } from "../../engine/font/typeface.ts";
import { hex } from "../../shared/wording.ts";
import { useAnswer } from "../../view/widgets/hooks.ts";
import type { ViewerModel } from "../viewer/viewer-model.ts";
import { Specimen } from "./specimen.tsx";

/** The specimen of a lone subfont, with a field for its first code point. */
export function SubfontSpecimen({ model }: { model: ViewerModel }): JSX.Element {
  const strip = useAnswer(() => model.file.strip(), [model]);
  const typed = useSignal(hex(guessFirstCode(model.name), 4).toUpperCase());
  const first = /^[0-9a-f]+$/i.test(typed.value) ? Number.parseInt(typed.value, 16) : 0;
  const typeface = useMemo(() => strip && Typeface.ofStrip(strip, first), [strip, first]);
  if (!typeface) return <div class="specimen" />;
  return (
    <Specimen model={model} typeface={typeface}>
      <label title="A subfont does not say which characters it holds">
        Starts at U+
        <input
          type="text"
          class="code"
          maxLength={5}
          spellcheck={false}
          value={typed.value}
          onInput={(event) => {
            typed.value = event.currentTarget.value;
          }}
        />
      </label>
    </Specimen>
  );
}
