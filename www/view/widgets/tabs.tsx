import type { ComponentChildren, JSX, TargetedKeyboardEvent } from "preact";
import { useId, useLayoutEffect } from "preact/hooks";

export interface Tab {
  name: string;
  content: ComponentChildren;
  /** Whether to mark the tab, to show that its setting is in effect. */
  isActive?: boolean;
}

interface Props {
  tabs: Tab[];
  /** The name of the selected tab. If no tab has that name, the first is selected. */
  chosen: string;
  onChoose(name: string): void;
  /** Hides the content, leaving only the tab bar. */
  isCollapsed?: boolean;
  /** Extra content for the tab bar. */
  children?: ComponentChildren;
}

export function Tabs({ tabs, chosen, onChoose, isCollapsed, children }: Props): JSX.Element {
  const id = useId();
  const current = Math.max(
    0,
    tabs.findIndex(({ name }) => name === chosen),
  );
  useLayoutEffect(() => {
    document
      .getElementById(`${id}-${current}`)
      ?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }, [id, current]);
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
      <div class="tab-bar">
        <div role="tablist" aria-label="Panels" onKeyDown={onKeyDown}>
          {tabs.map(({ name, isActive }, index) => (
            <button
              key={name}
              id={`${id}-${index}`}
              type="button"
              role="tab"
              class={isActive ? "active" : undefined}
              aria-selected={index === current && !isCollapsed}
              aria-controls={id}
              tabIndex={index === current ? 0 : -1}
              onClick={() => onChoose(name)}
            >
              {name}
            </button>
          ))}
        </div>
        {children}
      </div>
      <div
        key={tabs[current]?.name}
        hidden={isCollapsed}
        id={id}
        role="tabpanel"
        aria-labelledby={`${id}-${current}`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so keys must reach it.
        tabIndex={0}
      >
        {!isCollapsed && tabs[current]?.content}
      </div>
    </>
  );
}
