import type { FlatCanvas } from "./flat-canvas.ts";
import type { StyleSheets } from "./style-sheets.ts";

/** What a lazy part may use of the shadow tree. */
export interface ShadowParts {
  picture: HTMLElement;
  bar: HTMLElement;
  panel: HTMLElement;
  flat: FlatCanvas;
  styles: StyleSheets;
}

/** Shows `props`, in place of any earlier ones. With none, it removes itself. */
export type Update<Props> = (props: Props | undefined) => void;

type Loader<Props> = () => Promise<{ create(parts: ShadowParts): Update<Props> }>;

/** A part of the element whose code is loaded when it is first wanted. */
export class LazyPart<Props> {
  readonly #parts: ShadowParts;
  readonly #load: Loader<Props>;
  #update: Update<Props> | undefined;
  #wanted: Props | undefined;

  constructor(parts: ShadowParts, load: Loader<Props>) {
    this.#parts = parts;
    this.#load = load;
  }

  /** If the code fails to load, the picture stays as it is, and the next call tries again. */
  async show(props: Props | undefined): Promise<void> {
    this.#wanted = props;
    if (props && !this.#update) {
      const { create } = await this.#load();
      this.#update ??= create(this.#parts);
    }
    this.#update?.(this.#wanted);
  }
}
