import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { ByteRange } from "../../../lib/internal.ts";
import type { ViewerModel } from "../viewer-model.ts";

export function overlaps(one: ByteRange, other: ByteRange | undefined): boolean {
  return other !== undefined && one.start < other.end && other.start < one.end;
}

/** The props of a panel that shows a list. */
export interface ListProps<Item> {
  model: ViewerModel;
  items: Item[];
}

/** Returns the index of the first range that contains a selected byte, or -1. */
export function selectedAmong(ranges: ByteRange[], model: ViewerModel): number {
  const selected = model.selectedBytes.value;
  return selected ? ranges.findIndex((range) => overlaps(range, selected)) : -1;
}

interface Props {
  model: ViewerModel;
  range: ByteRange;
  isCurrent: boolean;
  onSelect?(): void;
  children: ComponentChildren;
}

/** A panel row for a range of bytes. Selecting the row highlights the bytes, and vice versa. */
export function ByteRow({
  model,
  range: { start, end },
  isCurrent,
  onSelect,
  children,
}: Props): JSX.Element {
  const row = useRef<HTMLButtonElement>(null);
  useLayoutEffect(() => {
    if (isCurrent) row.current?.scrollIntoView({ block: "nearest" });
  }, [isCurrent]);
  const hover = (range?: ByteRange) => {
    model.hoveredBytes.value = range;
  };
  return (
    <button
      ref={row}
      type="button"
      class="row"
      aria-current={isCurrent}
      onPointerEnter={() => hover({ start, end })}
      onPointerLeave={() => hover()}
      onClick={() => {
        model.selectBytes({ start, end });
        onSelect?.();
      }}
    >
      {children}
    </button>
  );
}
