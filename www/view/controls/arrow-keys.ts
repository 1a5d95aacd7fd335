import type { Point } from "../../shared/geometry.ts";
import type { ZoomCanvas } from "../canvas/zoom-canvas.ts";

const DIRECTIONS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
/** How far one key press pans, in CSS pixels. */
const PAN_STEP = 80;

/**
 * An arrow key moves the pinned pixel. It pans instead if Shift is held, or if `hasProbe` is false.
 */
export function handleArrowKey(event: KeyboardEvent, picture: ZoomCanvas, hasProbe: boolean): void {
  const direction = DIRECTIONS[event.key];
  if (!direction || event.altKey || event.metaKey) return;
  event.preventDefault();
  if (hasProbe && !event.shiftKey) {
    picture.movePin(direction);
    return;
  }
  picture.move((camera) => {
    const step = -PAN_STEP * camera.density;
    camera.panBy({ x: direction.x * step, y: direction.y * step });
  });
}
