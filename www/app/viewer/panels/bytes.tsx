import type { JSX, TargetedSubmitEvent } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { Section } from "../../../lib/index.ts";
import type { ByteRange } from "../../../lib/internal.ts";
import { bytesOf } from "../../../shared/blob.ts";
import { clamp } from "../../../shared/geometry.ts";
import { byteSize, counted, hex, span, visible } from "../../../shared/wording.ts";
import { Button } from "../../../view/widgets/button.tsx";
import { copyToClipboard } from "../../kit/clipboard.ts";
import { isCompact } from "../../kit/compact.ts";
import type { Status } from "../../kit/status.ts";
import type { ViewerModel } from "../viewer-model.ts";
import { overlaps } from "./byte-row.tsx";
import { HexView } from "./hex-view.tsx";

interface Region extends Section {
  /**
   * Set if the region stands for the earlier or the later frames. A click on the region selects
   * these bytes, which are those of the nearest such frame.
   */
  nearestFrame?: ByteRange;
}

const MAX_MAPPED_SECTIONS = 40;
/** The maximum number of sections, or of fields, that the selection's caption names. */
const MAX_NAMED = 4;
const MAX_COPIED_BYTES = 1 << 20;

interface Props {
  model: ViewerModel;
  status: Status;
  content: Blob;
}

/** A bar that maps the file's sections, and a hex view that the user can open. */
export function Bytes({ model, status, content }: Props): JSX.Element {
  const { panels } = model.preferences;
  const sections = mapOf(model, content.size);
  const selected = model.selectedBytes.value;
  const caption = describeSelection(model, sections, content.size);

  // On a phone, always include the hex view. This component is a tab there, and if it is the only
  // tab, it shows without the user having chosen it.
  const hasHex = isCompact.value || panels.isHexInView.value;

  // Bytes can be selected from many panels, so the copy key works wherever the focus is, unless
  // text is selected.
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      const isCopyKey = event.key === "c" && (event.ctrlKey || event.metaKey);
      const isForText = `${getSelection()}` !== "" || event.target instanceof HTMLInputElement;
      if (!hasHex || !isCopyKey || isForText) return;
      event.preventDefault();
      copyBytes(status, content, model.selectedBytes.value);
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [hasHex, content]);

  const goTo = (event: TargetedSubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    const offset = Number(event.currentTarget.querySelector("input")?.value);
    const start = clamp(offset, 0, content.size);
    if (Number.isInteger(start)) model.selectBytes({ start, end: start + 1 });
  };
  return (
    <section class="dock" aria-label="Bytes">
      <div class="controls">
        <ol class="map" aria-label="Sections of the file">
          {sections.map(({ kind = "elsewhere", name, start, end, nearestFrame }) => (
            <li key={start} style={{ flexGrow: (1000 * (end - start)) / content.size }}>
              <button
                type="button"
                data-section={kind}
                aria-current={overlaps({ start, end }, selected)}
                title={`${name}: bytes ${span({ start, end })}`}
                onClick={() => model.selectBytes(nearestFrame ?? { start, end })}
              >
                {name} <span>{byteSize(end - start)}</span>
              </button>
            </li>
          ))}
        </ol>
        {!isCompact.value && (
          <Button isOn={panels.isHexInView.value} onClick={() => panels.toggleHex()}>
            Hex
          </Button>
        )}
      </div>
      {hasHex && (
        <>
          <HexView model={model} content={content} caption={caption} />
          <form class="controls" onSubmit={goTo}>
            <output class="caption">{caption}</output>
            <input
              type="text"
              aria-label="Go to offset"
              placeholder="Go to offset"
              title="Decimal, or hexadecimal after 0x"
              required
              pattern="\s*(\d+|0[xX][0-9a-fA-F]+)\s*"
            />
          </form>
        </>
      )}
    </section>
  );
}

/** Copies the selected bytes as pairs of hexadecimal digits. */
function copyBytes(status: Status, content: Blob, selected: ByteRange | undefined): void {
  const part = content.slice(selected?.start ?? 0, selected?.end ?? 0);
  if (part.size === 0 || part.size > MAX_COPIED_BYTES) {
    status.say({ text: `Select from 1 to ${counted(MAX_COPIED_BYTES, "byte")} to copy them.` });
    return;
  }
  const text = bytesOf(part).then((bytes) =>
    Array.from(new Uint8Array(bytes), (byte) => hex(byte)).join(" "),
  );
  copyToClipboard(status, "text/plain", text, {
    done: `Copied ${counted(part.size, "byte")} in hexadecimal.`,
    refused: "the browser did not let the bytes be copied",
  });
}

/** Returns the current frame's sections, with regions for the rest of the file around them. */
function mapOf({ parts, outline }: ViewerModel, size: number): Region[] {
  const all = parts.value?.sections ?? [];
  const own = all.slice(0, MAX_MAPPED_SECTIONS);
  const first = all[0]?.start ?? 0;
  const last = all.at(-1)?.end ?? 0;
  const starts = (all.length > 0 && outline.value?.starts) || new Float64Array();
  const place = starts.findLastIndex((start) => start <= first);
  const frameAt = (index: number) => {
    const start = starts[index];
    return start === undefined ? undefined : { start, end: starts[index + 1] ?? size };
  };
  const next = frameAt(place + 1);
  return [
    { name: "earlier frames", start: 0, end: first, nearestFrame: frameAt(place - 1) },
    ...own,
    { name: "more sections", start: own.at(-1)?.end ?? 0, end: last },
    { name: next ? "later frames" : "unread bytes", start: last, end: size, nearestFrame: next },
  ].filter(({ start, end }) => end > start);
}

function describeSelection(model: ViewerModel, sections: Section[], size: number): string {
  const selected = model.selectedBytes.value;
  if (!selected) return "Select bytes to see what they are.";
  if (selected.start >= size) return `Byte ${size} · the end of the file`;
  const names = (parts: Section[]) => {
    const found = parts
      .filter((part) => overlaps(part, selected))
      .map(({ name }) => visible(name.slice(0, 80)));
    return found.length > MAX_NAMED
      ? `${found.slice(0, MAX_NAMED).join(", ")}, …`
      : found.join(", ");
  };
  const length = selected.end - selected.start;
  const where =
    length > 1 ? `Bytes ${span(selected)} (${counted(length, "byte")})` : `Byte ${selected.start}`;
  const what = [names(sections), names(model.parts.value?.fields ?? [])]
    .filter(Boolean)
    .join(" › ");
  return `${where} · ${what}`;
}
