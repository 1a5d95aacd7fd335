import type { JSX } from "preact";
import { Button } from "./button.tsx";

interface Props {
  label: string;
  /** From 0 to 1, if it is known. */
  fraction?: number;
  onCancel(): void;
}

/** A progress bar with a Cancel button. CSS delays its appearance, so quick work shows nothing. */
export function Progress({ label, fraction, onCancel }: Props): JSX.Element {
  return (
    <div class="controls progress">
      <span>{label}</span>
      {fraction === undefined ? (
        <progress key="unknown" aria-label={label} />
      ) : (
        <progress aria-label={label} value={fraction} />
      )}
      <Button onClick={onCancel}>Cancel</Button>
    </div>
  );
}
