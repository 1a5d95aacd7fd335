import type { Signal } from "@preact/signals";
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
  /** Asks the open fonts for the first character. It is another function whenever those change. */
  findFirstCode(signal: AbortSignal): Promise<number | undefined>;
  /** The first code point as the user has typed it, if they have. */
  typedCode: Signal<string | undefined>;
}

/** The specimen of a lone subfont, with a field for its first code point. */
export function SubfontSpecimen(props: Props): JSX.Element {
  const { host, name, version, readStrip, findFirstCode, typedCode } = props;
  const read = useAnswer(async () => ({ version, strip: await readStrip() }), [version]);
  const strip = read?.version === version ? read.strip : undefined;
  const defaultCode = useAnswer(
    async (signal) => (await findFirstCode(signal).catch(() => undefined)) ?? guessFirstCode(name),
    [findFirstCode],
  );
  const code = typedCode.value ?? hex(defaultCode ?? 0, 4).toUpperCase();
  const first = /^[0-9a-f]+$/i.test(code) ? Number.parseInt(code, 16) : 0;
  const typeface = useMemo(() => strip && Typeface.ofStrip(strip, first), [strip, first]);
  if (!typeface || defaultCode === undefined)
    return <div class="specimen" aria-busy={defaultCode === undefined} />;
  return (
    <Specimen host={host} typeface={typeface}>
      <label title="A subfont does not say which characters it holds">
        Starts at U+
        <input
          type="text"
          class="code"
          maxLength={5}
          spellcheck={false}
          value={code}
          onInput={(event) => {
            typedCode.value = event.currentTarget.value;
          }}
        />
      </label>
    </Specimen>
  );
}
