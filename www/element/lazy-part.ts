import type { FlatCanvas } from "./flat-canvas.ts";
import type { StyleSheets } from "./style-sheets.ts";

/** The pieces of the shadow tree that a `LazyPart` (the controls or the inspector) may use. */
export interface ShadowParts {
  picture: HTMLElement;
  bar: HTMLElement;
  panel: HTMLElement;
  flat: FlatCanvas;
  styles: StyleSheets;
}

/** Renders a lazy part with new `props`, or removes it if they are undefined. */
export type Update<Props> = (props: Props | undefined) => void;

type Loader<Props> = () => Promise<{ create(parts: ShadowParts): Update<Props> }>;

/** A part of the element whose code is loaded on first use. */
export class LazyPart<Props> {
  readonly #parts: ShadowParts;
  readonly #load: Loader<Props>;
  #update: Update<Props> | undefined;
  #wanted: Props | undefined;

  constructor(parts: ShadowParts, load: Loader<Props>) {
    this.#parts = parts;
    this.#load = load;
  }

  /**
   * Renders or removes the part. If its code fails to load, the picture is unaffected, and the next
   * call tries again.
   */
  async show(props: Props | undefined): Promise<void> {
    this.#wanted = props;
    if (props && !this.#update) {
      const { create } = await this.#load();
      this.#update ??= create(this.#parts);
    }
    this.#update?.(this.#wanted);
  }
}
