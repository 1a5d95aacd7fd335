import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Strip } from "../../engine/font/strip.ts";
import { guessFirstCode, Typeface } from "../../engine/font/typeface.ts";
import { hex } from "../../shared/wording.ts";
import { useAsyncResult } from "../../view/widgets/hooks.ts";
import { Specimen, type SpecimenHost } from "./specimen.tsx";

interface Props {
  host: SpecimenHost;
  name: string;
  /** The file's version. A new version reloads the glyphs, but keeps the typed code point. */
  version: number;
  readStrip(): Promise<Strip | undefined>;
  /**
   * Looks up the subfont's first code point in the `.font` files that the user has opened. The
   * caller passes a new function whenever those files change.
   */
  findFirstCode(signal: AbortSignal): Promise<number | undefined>;
  /** The first code point as the user has typed it, if they have. */
  typedCode: Signal<string | undefined>;
}

/**
 * Sample text and glyphs of a single subfont, with an input for the code point of its first glyph.
 * A subfont does not store that code point, so the default comes from a `.font` file that the user
 * has opened, or is guessed from the subfont's file name.
 */
export function SubfontSpecimen(props: Props): JSX.Element {
  const { host, name, version, readStrip, findFirstCode, typedCode } = props;
  const read = useAsyncResult(async () => ({ version, strip: await readStrip() }), [version]);
  const strip = read?.version === version ? read.strip : undefined;
  const defaultCode = useAsyncResult(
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
