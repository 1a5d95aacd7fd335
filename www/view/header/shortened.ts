import { clipped, visible } from "../../shared/wording.ts";

const MOST_SHOWN_CHARACTERS = 1000;

/** Text from a file, fit for a row of a panel. */
export function shortened(text: string): string {
  return visible(clipped(text, MOST_SHOWN_CHARACTERS));
}
