import { signal } from "@preact/signals";
import type { Background } from "../../view/canvas/decoration.ts";

/** The choices that carry over from one file to the next. */
export class Preferences {
  readonly background = signal<Background>("checker");
  readonly hasGrid = signal(true);
  readonly hasTrueProportions = signal(true);
  readonly hasPanels = signal(true);
  readonly hasHex = signal(false);
  readonly tab = signal("Header");
  readonly previewText = signal<string>();
}
