import { computed, signal } from "@preact/signals";
import type { EncodeOptions, PngOptions } from "../../../lib/index.ts";

export type FormatOptions = EncodeOptions | PngOptions;
export type WritableFormat = FormatOptions["format"];
type OptionsByFormat = { [Format in WritableFormat]: Extract<FormatOptions, { format: Format }> };

/** The settings of "Save as". They carry over from one picture to the next. */
export class Choices {
  readonly format = signal<WritableFormat>("plan9");
  readonly #options = signal<OptionsByFormat>({
    plan9: { format: "plan9" },
    picfile: { format: "picfile" },
    miff: { format: "miff" },
    png: { format: "png" },
  });
  /** The "Keep depth and metadata" checkbox, which is the `keep` option of `convert`. */
  readonly keeps = signal(true);
  /**
   * The "All frames" checkbox of each format. It is initially unticked for Plan 9 and picfile,
   * since those formats' own programs read only a file's first picture.
   */
  readonly #takesAllFrames = signal({ plan9: false, picfile: false, miff: true, png: true });

  readonly options = computed((): FormatOptions => this.#options.value[this.format.value]);
  readonly takesAllFrames = computed(() => this.#takesAllFrames.value[this.format.value]);

  set(options: FormatOptions): void {
    this.#options.value = { ...this.#options.value, [options.format]: options };
  }

  takeAllFrames(isOn: boolean): void {
    this.#takesAllFrames.value = { ...this.#takesAllFrames.value, [this.format.value]: isOn };
  }
}
