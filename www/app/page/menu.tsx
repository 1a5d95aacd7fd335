import type { JSX } from "preact";
import { useId } from "preact/hooks";

export type MenuItem = [label: string, run: () => void];

export function Menu({ label, items }: { label: string; items: MenuItem[] }): JSX.Element {
  const id = useId();
  return (
    <>
      <button type="button" popoverTarget={id} disabled={items.length === 0}>
        {label}
      </button>
      <div id={id} class="menu" popover="auto">
        {items.map(([text, run], index) => (
          <button
            key={text}
            type="button"
            class="item"
            autofocus={index === 0}
            popoverTarget={id}
            popoverTargetAction="hide"
            onClick={run}
          >
            {text}
          </button>
        ))}
      </div>
    </>
  );
}
