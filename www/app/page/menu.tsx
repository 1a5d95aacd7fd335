import type { JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import { Icon, type IconName } from "../../view/widgets/button.tsx";

export type MenuItem = [label: string, run: () => void];

interface Props {
  label: string;
  /** An icon to show instead of the label. */
  icon?: IconName;
  items: MenuItem[];
}

export function Menu({ label, icon, items }: Props): JSX.Element | null {
  const id = useId();
  const popover = useRef<HTMLDivElement>(null);
  if (items.length === 0) return null;
  // The menu closes first, since running an item may remove that item.
  const choose = (run: () => void) => {
    popover.current?.hidePopover();
    run();
  };
  return (
    <>
      <button
        type="button"
        class={icon && "icon"}
        aria-label={icon && label}
        aria-haspopup="true"
        popoverTarget={id}
      >
        {icon ? <Icon name={icon} /> : label}
      </button>
      <div ref={popover} id={id} class="menu" popover="auto">
        {items.map(([text, run], index) => (
          <button
            key={text}
            type="button"
            class="item"
            autofocus={index === 0}
            onClick={() => choose(run)}
          >
            {text}
          </button>
        ))}
      </div>
    </>
  );
}
