import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX, TargetedKeyboardEvent } from "preact";
import { useId } from "preact/hooks";

export type Tab = [name: string, content: ComponentChildren];

/** The first tab stands in for a chosen one that is not there. */
export function Tabs({ tabs, chosen }: { tabs: Tab[]; chosen: Signal<string> }): JSX.Element {
  const id = useId();
  const current = Math.max(
    0,
    tabs.findIndex(([name]) => name === chosen.value),
  );
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLElement>) => {
    const targets: Record<string, number> = {
      ArrowLeft: current - 1,
      ArrowRight: current + 1,
      Home: 0,
      End: -1,
    };
    const target = targets[event.key];
    if (target === undefined || event.altKey) return;
    event.preventDefault();
    const button = [...event.currentTarget.querySelectorAll("button")].at(target % tabs.length);
    button?.focus();
    button?.click();
  };
  return (
    <>
      <div role="tablist" aria-label="Panels" onKeyDown={onKeyDown}>
        {tabs.map(([name], index) => (
          <button
            key={name}
            id={`${id}-${index}`}
            type="button"
            role="tab"
            aria-selected={index === current}
            aria-controls={id}
            tabIndex={index === current ? 0 : -1}
            onClick={() => {
              chosen.value = name;
            }}
          >
            {name}
          </button>
        ))}
      </div>
      <div
        key={tabs[current]?.[0]}
        id={id}
        role="tabpanel"
        aria-labelledby={`${id}-${current}`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
        tabIndex={0}
      >
        {tabs[current]?.[1]}
      </div>
    </>
  );
}
