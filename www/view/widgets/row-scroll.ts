import type { RefObject } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { clamp } from "../../shared/geometry.ts";

/**
 * The maximum height of the scrolled content. Browsers cap an element's height, and Firefox's cap
 * is about twice this.
 */
const MAX_TRACK_HEIGHT = 8_000_000;

interface RowScroll {
  /** The first row in view. */
  top: number;
  /** How much taller than the scroller its content must be. */
  trackHeight: number;
  to(row: number): void;
}

/**
 * Scrolls through any number of rows. If they are taller than `MAX_TRACK_HEIGHT`, the scroll bar is
 * scaled down, and the wheel is handled here so that it still moves by rows.
 */
export function useRowScroll(
  scroller: RefObject<HTMLElement | null>,
  rows: number,
  pageRows: number,
  rowHeight: number,
): RowScroll {
  const [wanted, setTop] = useState(0);
  const lastTop = Math.max(0, rows - pageRows);
  const trackHeight = Math.min(MAX_TRACK_HEIGHT, lastTop * rowHeight);
  const top = clamp(wanted, 0, lastTop);
  /**
   * The `scrollTop` that has already been handled. A scroll event at this position is ignored,
   * since deriving the row from it again would lose precision.
   */
  const placed = useRef(0);

  const to = (row: number) => {
    const box = scroller.current;
    const bounded = clamp(row, 0, lastTop);
    setTop(bounded);
    if (!box) return;
    box.scrollTop = lastTop && (bounded / lastTop) * trackHeight;
    placed.current = box.scrollTop;
  };

  useLayoutEffect(() => {
    const box = scroller.current;
    if (!box) return;
    const onScroll = () => {
      if (box.scrollTop === placed.current) return;
      placed.current = box.scrollTop;
      setTop(Math.round((box.scrollTop / Math.max(1, trackHeight)) * lastTop));
    };
    const onWheel = (event: WheelEvent) => {
      if (trackHeight < MAX_TRACK_HEIGHT || event.ctrlKey) return;
      event.preventDefault();
      to(top + event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? rowHeight : 1));
    };
    const listening = new AbortController();
    box.addEventListener("scroll", onScroll, { signal: listening.signal });
    box.addEventListener("wheel", onWheel, { signal: listening.signal, passive: false });
    return () => listening.abort();
  });
  return { top: Math.floor(top), trackHeight, to };
}
