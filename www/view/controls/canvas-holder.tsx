import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Point } from "../../shared/geometry.ts";
import type { ZoomCanvas } from "../canvas/zoom-canvas.ts";

const DIRECTIONS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
/** In CSS pixels. */
const PAN_STEP = 80;

interface Props {
  picture: ZoomCanvas;
  /** The picture's accessible name. */
  label: string;
  title?: string;
  hasProbe?: boolean;
}

/** Holds the canvas, and gives it the arrow keys. */
export function CanvasHolder({ picture, label, title, hasProbe }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    picture.canvas.role = "img";
    picture.canvas.ariaLabel = label;
    holder.current?.replaceChildren(picture.canvas);
  }, [picture, label]);

  const onKeyDown = (event: KeyboardEvent) => {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.metaKey) return;
    event.preventDefault();
    if (hasProbe && !event.shiftKey) return picture.movePin(direction);
    picture.move((camera) => {
      const step = -PAN_STEP * camera.density;
      camera.panBy({ x: direction.x * step, y: direction.y * step });
    });
  };
  return (
    <div
      ref={holder}
      class="canvas-holder"
      role="application"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys work here.
      tabIndex={0}
      aria-label={`Picture. Arrow keys ${hasProbe ? "move the probe; with Shift they pan" : "pan"}.`}
      title={title}
      onKeyDown={onKeyDown}
    />
  );
}
