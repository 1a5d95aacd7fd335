import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Strip } from "../../engine/font/strip.ts";
import { guessFirstCode, Typeface } from "../../engine/font/typeface.ts";
import { hex } from "../../shared/wording.ts";
import { useAnswer } from "../../view/widgets/hooks.ts";
import { Specimen, type SpecimenHost } from "./specimen.tsx";

interface Props {
  host: SpecimenHost;
  name: string;
  /** The glyphs are read again for each version. The code point that was typed stays. */
  version: number;
  readStrip(): Promise<Strip | undefined>;
}

/** The specimen of a lone subfont, with a field for its first code point. */
export function SubfontSpecimen({ host, name, version, readStrip }: Props): JSX.Element {
  const read = useAnswer(async () => ({ version, strip: await readStrip() }), [version]);
  const strip = read?.version === version ? read.strip : undefined;
  const typed = useSignal(hex(guessFirstCode(name), 4).toUpperCase());
  const first = /^[0-9a-f]+$/i.test(typed.value) ? Number.parseInt(typed.value, 16) : 0;
  const typeface = useMemo(() => strip && Typeface.ofStrip(strip, first), [strip, first]);
  if (!typeface) return <div class="specimen" />;
  return (
    <Specimen host={host} typeface={typeface}>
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
