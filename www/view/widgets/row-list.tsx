import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { clamp } from "../../shared/geometry.ts";

const STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  Home: -Infinity,
  End: Infinity,
};

/**
 * Gives the row buttons inside it a roving tabindex: they are a single Tab stop, and the arrow keys
 * move between them.
 */
export function RowList({ children }: { children: ComponentChildren }): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  const rows = () => [...(list.current?.querySelectorAll<HTMLElement>("button.row") ?? [])];
  const chooseStop = () => {
    const all = rows();
    const stop =
      all.find((row) => row.matches(":focus")) ?? all.find((row) => row.ariaCurrent === "true");
    for (const row of all) row.tabIndex = row === (stop ?? all[0]) ? 0 : -1;
  };
  useLayoutEffect(chooseStop);

  const onKeyDown = (event: KeyboardEvent) => {
    const all = rows();
    const step = STEPS[event.key];
    const place = all.indexOf(event.target as HTMLElement);
    if (!step || place < 0 || event.altKey || event.metaKey) return;
    event.preventDefault();
    all[clamp(place + step, 0, all.length - 1)]?.focus();
  };
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the keys come from the buttons in it.
    <div ref={list} onKeyDown={onKeyDown} onFocusIn={chooseStop}>
      {children}
    </div>
  );
}
