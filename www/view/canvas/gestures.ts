// Translates pointer and wheel events into camera moves.

import { clamp, type Point } from "../../shared/geometry.ts";
import type { Camera } from "./camera.ts";

interface GestureTarget {
  /** Whether the wheel zooms. A pinch always does. */
  takesWheel(): boolean;
  move(change: (camera: Camera) => void): void;
  /** Called with no point when the pointer leaves the canvas. */
  hover(at?: Point): void;
  tap(at: Point): void;
}

/** How far a pointer may move and still count as a tap, in CSS pixels. */
const TAP_SLOP = 5;
/** CSS pixels per line, for a wheel that reports lines. */
const WHEEL_LINE = 32;
/** The wheel delta that doubles the zoom, for a wheel and for a trackpad pinch. */
const WHEEL_PER_DOUBLING = 250;
const PINCH_PER_DOUBLING = 70;

export function watchGestures(canvas: HTMLCanvasElement, target: GestureTarget): void {
  const pointers = new Map<number, Point>();
  let travelled = 0;
  const locate = ({ clientX, clientY }: MouseEvent): Point => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    return {
      x: ((clientX - left) * canvas.width) / width,
      y: ((clientY - top) * canvas.height) / height,
    };
  };
  const isTap = () => travelled < TAP_SLOP * devicePixelRatio;

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    travelled = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, locate(event));
  });

  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return target.hover(locate(event));
    const before = midpointAndSpread(pointers);
    pointers.set(event.pointerId, locate(event));
    const after = midpointAndSpread(pointers);
    const shift = { x: after.x - before.x, y: after.y - before.y };
    travelled += Math.hypot(shift.x, shift.y);
    if (isTap()) return;
    target.move((camera) => {
      camera.panBy(shift);
      if (before.spread > 0)
        camera.zoomTo((camera.zoom * after.spread) / before.spread, after, true);
    });
  });

  const release = (event: PointerEvent) => {
    const last = midpointAndSpread(pointers);
    if (!pointers.delete(event.pointerId)) return;
    if (pointers.size > 0) target.move((camera) => camera.zoomTo(camera.zoom, last));
    else if (event.type === "pointerup" && isTap()) target.tap(locate(event));
  };
  canvas.addEventListener("pointerup", release);
  canvas.addEventListener("pointercancel", release);
  canvas.addEventListener("pointerleave", () => target.hover());
  canvas.addEventListener("dblclick", (event) => {
    target.move((camera) => camera.zoomBy(event.shiftKey ? 1 / 2 : 2, locate(event)));
  });

  const onWheel = (event: WheelEvent) => {
    if (!event.ctrlKey && !target.takesWheel()) return;
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE;
    const across = event.deltaX * unit;
    const down = event.deltaY * unit;
    // A trackpad pinch is reported as a wheel event with `ctrlKey` set.
    const doublings = clamp(
      -down / (event.ctrlKey ? PINCH_PER_DOUBLING : WHEEL_PER_DOUBLING),
      -1,
      1,
    );
    target.move((camera) => {
      const isSideways = event.shiftKey || Math.abs(across) > Math.abs(down);
      if (isSideways) camera.panBy({ x: -(across || down) * camera.density, y: 0 });
      else camera.zoomBy(2 ** doublings, locate(event));
    });
    target.hover(locate(event));
  };
  canvas.addEventListener("wheel", onWheel, { passive: false });
}

/** Returns the midpoint of the first two pointers, and the distance between them. */
function midpointAndSpread(pointers: Map<number, Point>): Point & { spread: number } {
  const [one = { x: 0, y: 0 }, other = one] = pointers.values();
  const spread = Math.hypot(one.x - other.x, one.y - other.y);
  return { x: (one.x + other.x) / 2, y: (one.y + other.y) / 2, spread };
}
