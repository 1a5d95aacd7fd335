import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Point } from "./geometry.ts";
import type { Viewing } from "./viewing.ts";
import { visible } from "./wording.ts";

const DIRECTIONS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
/** In CSS pixels. */
const PAN_STEP = 80;

/** Holds the canvas, and gives it the arrow keys. */
export function Stage({ viewing: { picture, name, probe } }: { viewing: Viewing }): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    picture.canvas.role = "img";
    picture.canvas.ariaLabel = visible(name);
    holder.current?.replaceChildren(picture.canvas);
  }, [picture, name]);

  const onKeyDown = (event: KeyboardEvent) => {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (!event.shiftKey) return picture.movePin(direction);
    picture.move((camera) => {
      const step = -PAN_STEP * camera.density;
      camera.panBy({ x: direction.x * step, y: direction.y * step });
    });
  };
  return (
    <div
      ref={holder}
      class="stage"
      role="application"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys work here.
      tabIndex={0}
      aria-label="Picture. Arrow keys move the probe; with Shift they pan."
      title={probe.tile.value && visible(probe.tile.value.name)}
      onKeyDown={onKeyDown}
    />
  );
}
