import { effect } from "@preact/signals-core";
import { pixelShape, type Size, stretched } from "../shared/geometry.ts";
import { sentence, visible } from "../shared/wording.ts";
import type { Presentation, Screen } from "../view/file-model.ts";
import { FlatScreen } from "./flat-canvas.ts";
import { Fitting } from "./lazy-part.ts";
import { part } from "./part.ts";
import { roomFor, sizingRules } from "./sizing.ts";
import { Styles } from "./style-sheets.ts";
import css from "./styles/box.css?inline";
import { playWhileWatched } from "./visibility.ts";

/** An element's shadow tree: the picture or its stand-in text, and what the attributes add to it. */
export class Box {
  naturalSize: Size | undefined;
  readonly #host: HTMLElement;
  readonly #styles: Styles;
  readonly #flat = new FlatScreen();
  readonly #sizer = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  readonly #text = part("text");
  readonly #whole: HTMLElement;
  readonly #controls;
  readonly #inspector;
  #presentation: Presentation | undefined;
  #problem: string | undefined;
  #stopMeasuring: (() => void) | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(host: HTMLElement) {
    this.#host = host;
    const root = host.attachShadow({ mode: "open", delegatesFocus: true });
    this.#styles = new Styles(root);
    this.#styles.add(css);
    this.#flat.canvas.className = "flat";
    this.#sizer.classList.add("sizer");
    this.#sizer.ariaHidden = "true";
    const picture = part("picture", this.#flat.canvas, this.#text);
    const [bar, panel] = [part("bar themed"), part("panel themed")];
    this.#whole = root.appendChild(part("box", picture, bar, panel));

    const parts = { picture, bar, panel, flat: this.#flat, styles: this.#styles };
    this.#controls = new Fitting(parts, () => import("./controls.tsx"));
    this.#inspector = new Fitting(parts, () => import("./inspector.tsx"));
  }

  /** Where a new picture is first painted. */
  get screen(): Screen {
    return this.#flat;
  }

  /** Inside any padding. For an element that is not laid out, it is the picture's. */
  get size(): Size {
    const box = this.#whole;
    if (box.getClientRects().length) return { width: box.offsetWidth, height: box.offsetHeight };
    const side = (name: keyof Size) =>
      Number.parseInt(this.#host.getAttribute(name) ?? "", 10) || (this.naturalSize?.[name] ?? 0);
    return { width: side("width"), height: side("height") };
  }

  /** The last picture keeps its room, and without controls stays up, until this one shows. */
  present(presentation: Presentation): void {
    this.#stopMeasuring?.();
    [this.#presentation, this.#problem] = [presentation, undefined];
    this.#stopMeasuring = effect(() => {
      const shown = presentation.shown.value;
      if (!shown) return;
      this.naturalSize = stretched(shown, pixelShape(shown.info));
      this.#updatePicture();
    });
    this.update();
  }

  /** Ends a load. The size then stays as it is, whichever frame shows. */
  settle(problem: string | undefined): void {
    this.#stopMeasuring?.();
    this.#problem = problem;
    if (!this.#presentation?.shown.value) this.#dropPicture();
    this.update();
  }

  clear(): void {
    this.#stopMeasuring?.();
    this.#presentation = this.#problem = undefined;
    this.#dropPicture();
    this.update();
  }

  /** Follows the host's attributes, and whether it is on a page. */
  update(): void {
    const host = this.#host;
    // What listens to the page would keep a removed element alive.
    const presentation = host.isConnected ? this.#presentation : undefined;
    this.#stopWatching?.();
    this.#stopWatching = presentation && playWhileWatched(presentation.player, host);
    if (!presentation) this.#presentation?.player.setWatched(false);

    const label = host.getAttribute("alt") ?? "";
    const hasControls = host.hasAttribute("controls") && (this.naturalSize || !this.#problem);
    void this.#controls.fit(hasControls && presentation ? { presentation, label } : undefined);
    void this.#inspector.fit(host.hasAttribute("inspector") ? presentation : undefined);
    this.#updatePicture();
  }

  #dropPicture(): void {
    this.naturalSize = undefined;
    this.#flat.release();
  }

  #makeRoom(size: Size | undefined): void {
    if (!size) {
      this.#sizer.remove();
      return;
    }
    const attributes = { ...size, viewBox: `0 0 ${size.width} ${size.height}` };
    for (const [name, value] of Object.entries(attributes))
      this.#sizer.setAttribute(name, `${value}`);
    if (!this.#sizer.parentNode) this.#text.before(this.#sizer);
  }

  #updatePicture(): void {
    const [host, { canvas }] = [this.#host, this.#flat];
    const isFurnished = host.hasAttribute("controls") || host.hasAttribute("inspector");
    this.#styles.setOwn(sizingRules(host, this.naturalSize, isFurnished));
    this.#makeRoom(this.naturalSize && roomFor(this.naturalSize, isFurnished));

    const alt = host.getAttribute("alt");
    const problem = this.naturalSize ? undefined : this.#problem;
    const lines = [alt, isFurnished && problem && visible(sentence(problem))];
    const hasText = problem !== undefined || !host.hasAttribute("src");
    this.#text.textContent = hasText ? lines.filter(Boolean).join("\n") : "";
    canvas.hidden = hasText;
    // An empty `alt` marks a picture as decoration.
    Object.assign(canvas, { role: "img", ariaLabel: alt, ariaHidden: alt === "" ? "true" : null });
  }
}
