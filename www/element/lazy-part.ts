import type { FlatScreen } from "./flat-canvas.ts";
import type { Styles } from "./style-sheets.ts";

/** What a fitting may use of the shadow tree. */
export interface Parts {
  picture: HTMLElement;
  bar: HTMLElement;
  panel: HTMLElement;
  flat: FlatScreen;
  styles: Styles;
}

/** Shows `props`, in place of any earlier ones. With none, it removes itself. */
export type Fit<Props> = (props: Props | undefined) => void;

type Loader<Props> = () => Promise<{ create(parts: Parts): Fit<Props> }>;

/** A part of the element whose code is loaded when it is first wanted. */
export class Fitting<Props> {
  readonly #parts: Parts;
  readonly #load: Loader<Props>;
  #fit: Fit<Props> | undefined;
  #wanted: Props | undefined;

  constructor(parts: Parts, load: Loader<Props>) {
    [this.#parts, this.#load] = [parts, load];
  }

  /** If the code fails to load, the picture stays as it is, and the next call tries again. */
  async fit(props: Props | undefined): Promise<void> {
    this.#wanted = props;
    if (props && !this.#fit) {
      const { create } = await this.#load();
      this.#fit ??= create(this.#parts);
    }
    this.#fit?.(this.#wanted);
  }
}
