import type { ComponentChildren, JSX, TargetedEvent } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp, type Size } from "../../shared/geometry.ts";
import { useSize } from "./hooks.ts";

interface Props {
  label: string;
  count: number;
  /** A cell's minimum width, and its height. */
  cell: Size;
  selected: number | undefined;
  onSelect(index: number): void;
  /** Called on a click, Enter or Space. */
  onActivate?(index: number): void;
  children(index: number): ComponentChildren;
}

const OVERSCAN_ROWS = 2;

/** A list box in rows and columns, which renders only the cells that are in or near the view. */
export function VirtualGrid({
  label,
  count,
  cell,
  selected,
  onSelect,
  onActivate,
  children,
}: Props): JSX.Element {
  const id = useId();
  const scroller = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(scroller);
  const [scrolledRows, setScrolledRows] = useState(0);
  const columns = Math.max(1, Math.floor(width / cell.width));
  const pageRows = Math.ceil(height / cell.height);
  const rows = Math.ceil(count / columns);
  const firstRow = Math.max(0, Math.min(scrolledRows, rows - pageRows) - OVERSCAN_ROWS);
  const first = firstRow * columns;
  const end = Math.min(count, first + (pageRows + 2 * OVERSCAN_ROWS + 1) * columns);

  const firstInView = useRef(0);
  const onScroll = ({ currentTarget }: TargetedEvent<HTMLElement>) => {
    const row = Math.floor(currentTarget.scrollTop / cell.height);
    if (row !== Math.floor(firstInView.current / columns)) firstInView.current = row * columns;
    setScrolledRows(row);
  };
  useLayoutEffect(() => {
    scroller.current?.scrollTo(0, Math.floor(firstInView.current / columns) * cell.height);
  }, [columns, cell.height]);

  const isMeasured = width > 0;
  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box || selected === undefined || !isMeasured) return;
    const top = Math.floor(selected / columns) * cell.height;
    box.scrollTop = clamp(box.scrollTop, top + cell.height - box.clientHeight, top);
  }, [selected, isMeasured]);

  const onKeyDown = (event: KeyboardEvent) => {
    const page = Math.max(1, pageRows - 1) * columns;
    const steps: Record<string, number> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      PageUp: -page,
      PageDown: page,
      Home: -count,
      End: count,
    };
    const step = steps[event.key];
    if (event.altKey || event.metaKey) return;
    if (selected === undefined && event.key.startsWith("Arrow")) onSelect(0);
    else if (step) onSelect(clamp((selected ?? 0) + step, 0, count - 1));
    else if (event.key === "Enter" || event.key === " ") onActivate?.(selected ?? 0);
    else return;
    event.preventDefault();
  };

  const cells = Array.from({ length: Math.max(0, end - first) }, (_, offset) => first + offset);
  const style = {
    height: `${rows * cell.height}px`,
    paddingTop: `${firstRow * cell.height}px`,
    gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`,
    gridAutoRows: `${cell.height}px`,
  };
  return (
    <div
      ref={scroller}
      class="grid"
      role="listbox"
      tabIndex={0}
      aria-label={label}
      aria-activedescendant={
        selected !== undefined && cells.includes(selected) ? `${id}-${selected}` : undefined
      }
      onKeyDown={onKeyDown}
      onScroll={onScroll}
    >
      <div style={style}>
        {cells.map((index) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the list box has the focus and the keys.
          <div
            key={index}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === selected}
            aria-posinset={index + 1}
            aria-setsize={count}
            onClick={() => {
              onSelect(index);
              onActivate?.(index);
            }}
          >
            {children(index)}
          </div>
        ))}
      </div>
    </div>
  );
}
