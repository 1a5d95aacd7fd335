import type { RefObject } from "preact";
import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import type { Size } from "../../shared/geometry.ts";

/** The result of `ask`, which runs again when `inputs` change. Undefined if it failed. */
export function useAnswer<Answer>(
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

/** The room inside an element. */
export function useSize(element: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const target = element.current;
    if (!target) return;
    const measure = () => setSize({ width: target.clientWidth, height: target.clientHeight });
    // A frame later, since a new size can bring a scroll bar, and that is a resize too.
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    measure();
    observer.observe(target);
    return () => observer.disconnect();
  }, [element]);
  return size;
}
