import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { ZoomCanvas } from "../canvas/zoom-canvas.ts";
import { handleArrowKey } from "./arrow-keys.ts";

interface Props {
  picture: ZoomCanvas;
  /** The picture's accessible name. */
  label: string;
  title?: string;
  hasProbe?: boolean;
}

/** Mounts the canvas in a focusable element that handles the arrow keys. */
export function CanvasHolder({ picture, label, title, hasProbe = false }: Props): JSX.Element {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    picture.canvas.role = "img";
    picture.canvas.ariaLabel = label;
    holder.current?.replaceChildren(picture.canvas);
  }, [picture, label]);

  return (
    <div
      ref={holder}
      class="canvas-holder"
      role="application"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys work here.
      tabIndex={0}
      aria-label={`Picture. Arrow keys ${hasProbe ? "move the probe; with Shift they pan" : "pan"}.`}
      title={title}
      onKeyDown={(event) => handleArrowKey(event, picture, hasProbe)}
    />
  );
}
