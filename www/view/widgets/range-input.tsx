import type { JSX, Ref, TargetedEvent } from "preact";
import { useRef } from "preact/hooks";
import type { Point } from "../../shared/geometry.ts";

interface Props {
  label: string;
  valueText: string;
  value: number;
  min: number;
  max: number;
  step?: number | "any";
  inputRef?: Ref<HTMLInputElement>;
  onChange(value: number): void;
}

/** How far a finger moves sideways before it drags the slider, in CSS pixels. */
const DRAG_SLOP = 6;

/**
 * A slider that touch scrolling does not change. A browser moves a slider as soon as a finger lands
 * on it, so the value is held back until the touch proves to be a tap or a sideways drag.
 */
export function RangeInput({ label, valueText, inputRef, onChange, ...range }: Props): JSX.Element {
  const touch = useRef<{ start: Point; heldValue?: number }>(undefined);
  const acceptTouch = () => {
    const heldValue = touch.current?.heldValue;
    touch.current = undefined;
    if (heldValue !== undefined) onChange(heldValue);
  };
  const onPointerDown = ({ pointerType, clientX, clientY }: PointerEvent) => {
    touch.current = pointerType === "mouse" ? undefined : { start: { x: clientX, y: clientY } };
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent) => {
    const start = touch.current?.start;
    if (start && Math.abs(clientX - start.x) > Math.max(DRAG_SLOP, Math.abs(clientY - start.y)))
      acceptTouch();
  };
  const onInput = ({ currentTarget }: TargetedEvent<HTMLInputElement>) => {
    if (!touch.current) return onChange(currentTarget.valueAsNumber);
    touch.current.heldValue = currentTarget.valueAsNumber;
    currentTarget.valueAsNumber = range.value;
  };
  // A touch that scrolls gets no `pointerup`, so the value that was held back is dropped here.
  const onTouchEnd = () => {
    touch.current = undefined;
  };
  return (
    <input
      ref={inputRef}
      type="range"
      aria-label={label}
      aria-valuetext={valueText}
      {...range}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onPointerUp={acceptTouch}
      onTouchEnd={onTouchEnd}
      onTouchCancel={onTouchEnd}
      onInput={onInput}
    />
  );
}
