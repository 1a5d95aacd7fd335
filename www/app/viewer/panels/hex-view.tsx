import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { ByteRange } from "../../../lib/internal.ts";
import { bytesOf } from "../../../shared/blob.ts";
import { clamp } from "../../../shared/geometry.ts";
import { hex } from "../../../shared/wording.ts";
import { useAsyncResult, useSize } from "../../../view/widgets/hooks.ts";
import { useRowScroll } from "../../../view/widgets/row-scroll.ts";
import type { ViewerModel } from "../viewer-model.ts";
import { overlaps } from "./byte-row.tsx";

/** Sizes in CSS pixels, which must match bytes.css. */
const ROW_HEIGHT = 18;
const BYTE_WIDTH = 29;
const GUTTER_WIDTH = 110;
const ROW_LENGTHS = [32, 24, 16, 8];

interface Props {
  model: ViewerModel;
  content: Blob;
  /** A description of the selection, for screen readers. */
  caption: string;
}

/** The hex view. It reads only the bytes in view. One extra cell marks the end of the file. */
export function HexView({ model, content, caption }: Props): JSX.Element {
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const rowLength = ROW_LENGTHS.find((length) => GUTTER_WIDTH + length * BYTE_WIDTH <= width) ?? 8;
  const pageRows = Math.max(1, Math.floor(height / ROW_HEIGHT));
  const scroll = useRowScroll(
    scroller,
    Math.floor(content.size / rowLength) + 1,
    pageRows,
    ROW_HEIGHT,
  );
  const first = scroll.top * rowLength;
  const length = pageRows * rowLength;
  const page = useAsyncResult(async () => {
    const bytes = await bytesOf(content.slice(first, first + length));
    return { first, bytes: new Uint8Array(bytes) };
  }, [content, first, length]);

  const selected = model.selectedBytes.value;
  /** A selection made by pointer or keys. It began at `anchor`, and `head` is its moving end. */
  const drag = useRef<{ range: ByteRange; anchor: number; head: number }>(undefined);
  const own = drag.current?.range === selected ? drag.current : undefined;
  const head = own?.head ?? selected?.start;
  const select = (offset: number, isExtending: boolean) => {
    const head = clamp(offset, 0, content.size);
    const anchor = isExtending ? (drag.current?.anchor ?? head) : head;
    drag.current = {
      anchor,
      head,
      range: { start: Math.min(anchor, head), end: Math.max(anchor, head) + 1 },
    };
    model.selectBytes(drag.current.range);
  };

  // Scroll only when the selection or the size changes, so that the user's own scrolling is not
  // undone.
  useLayoutEffect(() => {
    if (head === undefined || height === 0) return;
    const row = Math.floor(head / rowLength);
    if (own) scroll.to(clamp(scroll.top, row - pageRows + 1, row));
    else if (row < scroll.top || row >= scroll.top + pageRows - 1) scroll.to(row - 1);
  }, [selected, rowLength, pageRows]);

  const onKeyDown = (event: KeyboardEvent) => {
    const steps: Record<string, number> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -rowLength,
      ArrowDown: rowLength,
      PageUp: -length,
      PageDown: length,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    select((head ?? first) + step, event.shiftKey && own !== undefined);
  };
  const onPointer = (event: PointerEvent) => {
    const offset = (event.target as HTMLElement).dataset.offset;
    if (!offset) return;
    // A touch selects on release. If the touch scrolls instead, the browser cancels the pointer, so
    // nothing is selected.
    if (event.pointerType !== "mouse") {
      if (event.type === "pointerup") select(Number(offset), false);
      return;
    }
    const isDown = event.type === "pointerdown";
    const isDragging = event.buttons === 1 && own !== undefined;
    if (isDown || isDragging) select(Number(offset), !isDown || (event.shiftKey && isDragging));
  };

  return (
    <div
      ref={scroller}
      class="hex"
      role="slider"
      tabIndex={0}
      aria-label="Bytes of the file"
      aria-valuemin={0}
      aria-valuemax={content.size}
      aria-valuenow={head ?? 0}
      aria-valuetext={caption}
      onKeyDown={onKeyDown}
      onPointerDown={onPointer}
      onPointerMove={onPointer}
      onPointerUp={onPointer}
    >
      <div style={{ height: `${scroll.trackHeight + height}px` }}>
        {page && (
          <Rows model={model} {...page} rowLength={rowLength} size={content.size} count={length} />
        )}
      </div>
    </div>
  );
}

interface HexRowsProps {
  model: ViewerModel;
  first: number;
  bytes: Uint8Array;
  count: number;
  rowLength: number;
  size: number;
}

function Rows({ model, first, bytes, count, rowLength, size }: HexRowsProps): JSX.Element {
  const inView = {
    start: first,
    end: Math.min(size + 1, first + Math.min(count, bytes.length + 1)),
  };
  const { fields = [], sections = [] } = model.parts.value ?? {};
  const selected = model.selectedBytes.value;
  const near = [
    ...fields.filter((field) => overlaps(field, inView) && overlaps(field, selected)),
    model.hoveredBytes.value,
  ];
  const sectionsInView = sections.filter((section) => overlaps(section, inView));

  const cell = (offset: number, show: (byte: number) => string, atEnd: string) => {
    const here = { start: offset, end: offset + 1 };
    const byte = bytes[offset - first];
    const highlight = overlaps(here, selected)
      ? "selected"
      : near.some((range) => overlaps(here, range))
        ? "near"
        : undefined;
    const section = sectionsInView.find((section) => overlaps(section, here))?.kind;
    return (
      <span key={offset} class={highlight} data-offset={offset} data-section={section}>
        {byte !== undefined ? show(byte) : offset === size && atEnd}
      </span>
    );
  };
  const rows = [];
  for (let start = first; start < inView.end; start += rowLength) {
    const offsets = Array.from(
      { length: Math.min(rowLength, inView.end - start) },
      (_, at) => start + at,
    );
    rows.push(
      <div key={start}>
        <span class="offset">{`${start}`.padStart(`${size}`.length)}</span>
        <span class="codes">{offsets.map((offset) => cell(offset, hex, "∎"))}</span>
        <span class="letters">{offsets.map((offset) => cell(offset, letter, ""))}</span>
      </div>,
    );
  }
  return (
    <div class="page" style={{ "--row-length": rowLength }}>
      {rows}
    </div>
  );
}

function letter(byte: number): string {
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·";
}
