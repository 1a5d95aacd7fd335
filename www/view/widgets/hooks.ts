import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Size } from "../../shared/geometry.ts";

/**
 * Returns the result of `ask`, which runs again when `inputs` change. The previous result stays
 * until the new one arrives. Undefined at first, and after a failure.
 */
export function useAsyncResult<Answer>(
  ask: (signal: AbortSignal) => Promise<Answer>,
  inputs: unknown[],
): Answer | undefined {
  const [answer, setAnswer] = useState<Answer>();
  useEffect(() => {
    const stop = new AbortController();
    const accept = (given?: Answer) => stop.signal.aborted || setAnswer(() => given);
    ask(stop.signal).then(accept, () => accept());
    return () => stop.abort();
  }, inputs);
  return answer;
}

/** Returns an element's client size, and updates on resize. */
export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = () => setSize({ width: target.clientWidth, height: target.clientHeight });
    // Measure one animation frame later, since a new size can add a scroll bar, which is another
    // resize.
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    measure();
    observer.observe(target);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
