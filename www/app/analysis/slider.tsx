import type { JSX } from "preact";
import { useRef, useState } from "preact/hooks";
import { RangeInput } from "../../view/widgets/range-input.tsx";

interface Props {
  label: string;
  value: number;
  /** Of the slider. Any number can be typed. */
  range: [min: number, max: number];
  step: number | "any";
  /** The number that is shown for a `value`. */
  format(value: number): number;
  title: string;
  onChange(value: number): void;
}

/** A number, to drag or to type. */
export function Slider({ label, value, range, step, format, title, onChange }: Props): JSX.Element {
  // What is half typed must not be replaced by the number that it is so far.
  const [typed, setTyped] = useState<string>();
  const slider = useRef<HTMLInputElement>(null);
  return (
    <div class="slider" title={title}>
      <span aria-hidden="true">{label}</span>
      <RangeInput
        inputRef={slider}
        label={label}
        valueText={`${format(value)}`}
        min={range[0]}
        max={range[1]}
        step={step}
        value={value}
        onChange={onChange}
      />
      <input
        type="number"
        aria-label={label}
        step="any"
        value={typed ?? `${format(value)}`}
        onInput={({ currentTarget }) => {
          setTyped(currentTarget.value);
          if (Number.isFinite(currentTarget.valueAsNumber)) onChange(currentTarget.valueAsNumber);
        }}
        onKeyDown={({ key }) => {
          // The slider leaves the viewer's keys to the viewer.
          if (key === "Enter" || key === "Escape") slider.current?.focus();
        }}
        onBlur={() => setTyped(undefined)}
      />
    </div>
  );
}
