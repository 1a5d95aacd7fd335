import type { ComponentChildren, JSX } from "preact";

/** SVG paths to be stroked, on a 16 × 16 grid. */
const ICONS = {
  previous: "M10 3 5 8l5 5",
  next: "m6 3 5 5-5 5",
  play: "M5 3v10l8-5z",
  pause: "M5.5 3v10M10.5 3v10",
  minus: "M3 8h10",
  plus: "M3 8h10M8 3v10",
  close: "m4 4 8 8M12 4l-8 8",
  grid: "M6 2v12M10 2v12M2 6h12M2 10h12",
  panels: "M2 3h12v10H2zM10 3v10",
  gallery: "M2.5 2.5h4v4h-4zM9.5 2.5h4v4h-4zM2.5 9.5h4v4h-4zM9.5 9.5h4v4h-4z",
  help: "M5.5 5.5a2.5 2.5 0 1 1 3.6 2.3C8.4 8.2 8 8.7 8 9.7M8 12.7v.1",
  menu: "M2.5 4h11M2.5 8h11M2.5 12h11",
};

export type IconName = keyof typeof ICONS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

interface ButtonProps {
  onClick(): void;
  /** If given, the button is a toggle in this state. */
  isOn?: boolean;
  title?: string;
}

export function Button({
  onClick,
  isOn,
  title,
  children,
}: ButtonProps & { children: ComponentChildren }): JSX.Element {
  return (
    <button type="button" part="button" aria-pressed={isOn} title={title} onClick={onClick}>
      {children}
    </button>
  );
}

export function IconButton({
  icon,
  label,
  onClick,
  isOn,
}: ButtonProps & { icon: IconName; label: string }): JSX.Element {
  return (
    <button
      type="button"
      class="icon"
      part="button"
      aria-label={label}
      aria-pressed={isOn}
      title={label}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}
