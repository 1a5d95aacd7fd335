import { signal } from "@preact/signals";
import { safeName, withoutWebFormat } from "../../shared/names.ts";
import type { WebImageType } from "../../shared/web-image.ts";
import type { Original } from "../import/originals.ts";
import { lazyImport } from "../kit/lazy-import.ts";
import type { Status } from "../kit/status.ts";
import type { Names } from "./dialog/conversion.ts";
import type { Choices, Conversion, ConversionDialog } from "./dialog/index.ts";

/** Opens and closes "Save as", whose code is loaded on first use. */
export class SaveAs {
  /** The open dialog's state, and the component that renders it. */
  readonly current = signal<{ conversion: Conversion; Dialog: typeof ConversionDialog }>();
  readonly #status: Status;
  #choices: Choices | undefined;
  /**
   * The `Original` from the latest call of `open`, which may still be loading the dialog's code.
   */
  #wanted: Original | undefined;

  constructor(status: Status) {
    this.#status = status;
  }

  open(names: Names, original: Original): void {
    this.close();
    this.#wanted = original;
    lazyImport("“Save as”", import("./dialog/index.ts")).then(
      ({ Choices, Conversion, ConversionDialog: Dialog }) => {
        if (this.#wanted !== original) return;
        this.#choices ??= new Choices();
        this.current.value = { conversion: new Conversion(names, original, this.#choices), Dialog };
      },
      (error: unknown) => this.#status.fail(error),
    );
  }

  /** Opens the dialog directly on a PNG, JPEG, GIF or WebP, which the viewer does not display. */
  openWebImage(file: File, type: WebImageType): void {
    const stem = safeName(withoutWebFormat(file.name));
    this.open({ file: file.name, one: stem, all: stem }, { file, type });
  }

  close(): void {
    this.current.value?.conversion.close();
    this.current.value = undefined;
    this.#wanted = undefined;
  }

  /**
   * Handles a dialog's `close` event. The event comes one animation frame late, so another dialog
   * may be open by then.
   */
  onDialogClosed(conversion: Conversion): void {
    if (this.current.value?.conversion === conversion) this.close();
  }
}
