import { type Signal, useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { PlacedGlyph, Typeface } from "../../engine/font/typeface.ts";
import { drawLines, typeset } from "../../engine/font/typeset.ts";
import type { Pixels } from "../../lib/index.ts";
import { clamp, type Rect } from "../../shared/geometry.ts";
import { codePoint, counted, hex, span, visible } from "../../shared/wording.ts";
import { Bitmap } from "../../view/widgets/bitmap.tsx";
import { useAsyncResult } from "../../view/widgets/hooks.ts";
import { VirtualGrid } from "../../view/widgets/virtual-grid.tsx";
import { MAX_TEXT_LENGTH } from "./limits.ts";

const PANGRAM = "The quick brown fox jumps over the lazy dog.";
const SAMPLE_LENGTH = 24;
/** The height that a glyph is scaled to in its cell, in CSS pixels. */
const GLYPH_BOX = 40;
const CELL = { width: 60, height: 76 };

/** The state that a font specimen (sample text and a glyph grid) shares with the viewer. */
export interface SpecimenHost {
  /** The text that the user has typed, if any. */
  previewText: Signal<string | undefined>;
  /**
   * The sample text as rendered. The specimen sets this, so that the text can be saved as a PNG.
   */
  renderedText: Signal<Pixels | undefined>;
  /** Outlines a glyph in the subfont's picture, if the picture is displayed. */
  pointAt(rect: Rect): void;
}

interface Props {
  host: SpecimenHost;
  typeface: Typeface;
  /** Controls to put beside the text. */
  children?: ComponentChildren;
}

/** Sample text in a typeface, and a grid of all its glyphs. */
export function Specimen({ host, typeface, children }: Props): JSX.Element {
  const selected = useSignal<number>();
  const code = selected.value === undefined ? undefined : typeface.codeAt(selected.value);
  const choose = async (chosen: number) => {
    selected.value = chosen;
    const glyph = await typeface.glyph(typeface.codeAt(chosen));
    if (!glyph) return;
    const { x, xEnd, top, bottom, strip } = glyph;
    host.pointAt({
      x: x - strip.bounds.x,
      y: top - strip.bounds.y,
      width: xEnd - x,
      height: bottom - top,
    });
  };
  if (typeface.size === 0) return <p class="vacant">There are no glyphs to show.</p>;
  return (
    <section class="specimen" aria-label="Glyphs">
      <Preview host={host} typeface={typeface}>
        {children}
      </Preview>
      <VirtualGrid
        label="Glyphs"
        count={typeface.size}
        cell={CELL}
        selected={selected.value}
        onSelect={choose}
      >
        {(index) => <GlyphCell typeface={typeface} code={typeface.codeAt(index)} />}
      </VirtualGrid>
      <Metrics typeface={typeface} code={code} />
    </section>
  );
}

function Preview({ host, typeface, children }: Props): JSX.Element {
  const { previewText, renderedText } = host;
  const suggestion = useAsyncResult(() => suggestText(typeface), [typeface]);
  const text = previewText.value ?? suggestion;
  const latest = useAsyncResult(
    async () => ({ typeface, text, rendered: await typeset(typeface, text ?? "") }),
    [typeface, text],
  );
  const isCurrent = text !== undefined && latest?.typeface === typeface && latest.text === text;
  const rendered = latest?.rendered;
  useLayoutEffect(() => {
    renderedText.value = isCurrent ? rendered : undefined;
    return () => {
      renderedText.value = undefined;
    };
  }, [renderedText, rendered, isCurrent]);
  return (
    <div class="preview" aria-busy={!isCurrent}>
      <div class="controls">
        <input
          type="text"
          aria-label="Text to preview"
          placeholder="Type your own text"
          maxLength={MAX_TEXT_LENGTH}
          spellcheck={false}
          value={text ?? ""}
          onInput={(event) => {
            previewText.value = event.currentTarget.value;
          }}
        />
        {children}
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it. */}
      <figure class="proof" tabIndex={0} aria-label="The text in this font">
        {rendered && <Bitmap pixels={rendered} zoom={1} isInk />}
        {rendered && rendered.height <= 32 && (
          <Bitmap pixels={rendered} zoom={rendered.height <= 20 ? 3 : 2} isInk />
        )}
      </figure>
      {rendered && rendered.lacking.length > 0 && (
        <p class="faint lacking">No glyph for {rendered.lacking.map(codePoint).join(", ")}</p>
      )}
    </div>
  );
}

/**
 * Returns the default sample text: the pangram if the typeface has all its letters, or else the
 * typeface's first printable characters.
 */
async function suggestText(typeface: Typeface): Promise<string> {
  if ((await typeset(typeface, PANGRAM.replaceAll(" ", ""))).lacking.length === 0) return PANGRAM;
  const codes = Array.from({ length: Math.min(typeface.size, 256) }, (_, index) =>
    typeface.codeAt(index),
  );
  const glyphs = await Promise.all(codes.map((code) => typeface.glyph(code)));
  const present = codes.filter((code, index) => code > 0x20 && glyphs[index]);
  return String.fromCodePoint(...present.slice(0, SAMPLE_LENGTH));
}

function GlyphCell({ typeface, code }: { typeface: Typeface; code: number }): JSX.Element {
  const drawn = useAsyncResult(async () => {
    const glyph = await typeface.glyph(code);
    return { glyph, pixels: glyph && drawLines(typeface, [[glyph]]) };
  }, [typeface, code]);
  const zoom = clamp(GLYPH_BOX / typeface.height, 0.1, 4);
  return (
    <div class="glyph" title={drawn?.glyph && metricsOf(drawn.glyph)}>
      <div class="shape">{drawn?.pixels && <Bitmap pixels={drawn.pixels} zoom={zoom} isInk />}</div>
      <span>{hex(code, 4).toUpperCase()}</span>
      <span>{drawn?.glyph ? `${drawn.glyph.width} px` : "–"}</span>
    </div>
  );
}

function Metrics({ typeface, code }: { typeface: Typeface; code?: number }): JSX.Element {
  const text = useAsyncResult(async () => {
    if (code === undefined) {
      return `${counted(typeface.size, "character")} · height ${typeface.height} · ascent ${typeface.ascent}`;
    }
    const glyph = await typeface.glyph(code);
    const character = `${codePoint(code)} ${visible(String.fromCodePoint(code))}`;
    return `${character} · ${glyph ? metricsOf(glyph) : "no glyph"}`;
  }, [typeface, code]);
  return <output class="metrics">{text}</output>;
}

function metricsOf({ index, source, width, left, x, xEnd, top, bottom }: PlacedGlyph): string {
  const ink =
    xEnd > x && bottom > top
      ? `columns ${span({ start: x, end: xEnd })} · rows ${span({ start: top, end: bottom })}`
      : "no ink";
  return `glyph ${index}${source && ` of ${visible(source)}`} · width ${width} · left ${left} · ${ink}`;
}
