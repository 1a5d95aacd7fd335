import { effect } from "@preact/signals-core";
import type { FrameInfo, Warning } from "../lib/index.ts";
import { pixelShape, type Size, stretched } from "../shared/geometry.ts";
import { sentence, visible } from "../shared/wording.ts";
import type { PaintTarget } from "../view/canvas/paint-target.ts";
import type { FileModel } from "../view/file-model.ts";
import { div } from "./div.ts";
import { FlatCanvas } from "./flat-canvas.ts";
import { LazyPart } from "./lazy-part.ts";
import { pictureBoxSize, sizingRules } from "./sizing.ts";
import { StyleSheets } from "./style-sheets.ts";
import css from "./styles/box.css?inline";
import { setNaturalSize, svgElement } from "./svg.ts";
import type { RenderedText } from "./text/index.ts";
import { playWhileVisible } from "./visibility.ts";

/** Matches an element with "extras": controls or an inspector. box.css has the same selector. */
const WITH_EXTRAS = ":is([controls], [inspector]):not([text])";

/** An element's shadow tree: the picture or its alt text, and any controls and inspector. */
export class Box {
  naturalSize: Size | undefined;
  hasSource = false;
  readonly #host: HTMLElement;
  readonly #styles: StyleSheets;
  readonly #flat = new FlatCanvas();
  readonly #sizer = svgElement("svg", { class: "sizer", "aria-hidden": "true" });
  readonly #altText = div("text");
  readonly #container: HTMLElement;
  readonly #controls;
  readonly #inspector;
  #model: FileModel | undefined;
  #renderedText: RenderedText | undefined;
  #problem: string | undefined;
  #stopMeasuring: (() => void) | undefined;
  #stopObserving: (() => void) | undefined;

  constructor(host: HTMLElement) {
    this.#host = host;
    const root = host.attachShadow({ mode: "open", delegatesFocus: true });
    this.#styles = new StyleSheets(root);
    this.#styles.add(css);
    this.#flat.canvas.className = "flat";
    const picture = div("picture", this.#flat.canvas, this.#altText);
    const bar = div("bar themed");
    const panel = div("panel themed");
    picture.part = "picture";
    bar.part = "controls";
    this.#altText.part = "alt";
    this.#container = root.appendChild(div("box", picture, bar, panel));

    const parts = { picture, bar, panel, flat: this.#flat, styles: this.#styles };
    this.#controls = new LazyPart(parts, () => import("./controls.tsx"));
    this.#inspector = new LazyPart(parts, () => import("./inspector.tsx"));
  }

  /**
   * The canvas that a new picture is painted on. If the element has controls, their zoomable canvas
   * takes over later.
   */
  get target(): PaintTarget {
    return this.#flat;
  }

  /**
   * The size of the content box. If the element is not laid out, this falls back to the `width` and
   * `height` attributes, and then to the natural size.
   */
  get size(): Size {
    const box = this.#container;
    if (box.getClientRects().length) return { width: box.offsetWidth, height: box.offsetHeight };
    const side = (name: keyof Size) =>
      Number.parseInt(this.#host.getAttribute(name) ?? "", 10) || (this.naturalSize?.[name] ?? 0);
    return { width: side("width"), height: side("height") };
  }

  /** The header of the current frame, even if that frame cannot be displayed. */
  get info(): FrameInfo | undefined {
    return this.#renderedText?.info ?? this.#model?.info.peek();
  }

  get warnings(): Warning[] {
    return (this.#renderedText ?? this.#model?.shown.peek())?.warnings ?? [];
  }

  /**
   * Switches to a new file. Until its picture is painted, the box keeps its size, and the
   * `FlatCanvas` keeps the old picture.
   */
  present(model: FileModel): void {
    this.#stopMeasuring?.();
    this.#setRenderedText(undefined);
    this.#model = model;
    this.#problem = undefined;
    this.#stopMeasuring = effect(() => {
      const shown = model.shown.value;
      if (!shown) return;
      this.naturalSize = stretched(shown, pixelShape(shown.info));
      this.#updatePicture();
    });
    this.update();
  }

  /** Shows text in a font, in place of any picture. */
  presentText(renderedText: RenderedText): void {
    this.#stopMeasuring?.();
    this.#model = undefined;
    this.#dropPicture();
    this.#setRenderedText(renderedText);
    this.naturalSize = renderedText.size;
  }

  /**
   * Finishes loading a file. `problem` is the error message if loading failed. From now on the
   * natural size stays fixed, whichever frame is displayed.
   */
  settle(problem: string | undefined): void {
    this.#stopMeasuring?.();
    this.#problem = problem;
    if (!this.#model?.shown.value && !this.#renderedText) this.#dropPicture();
    this.update();
  }

  clear(): void {
    this.#stopMeasuring?.();
    this.#model = undefined;
    this.#problem = undefined;
    this.#dropPicture();
    this.update();
  }

  /** Updates the shadow tree to match the host's attributes and its `isConnected` state. */
  update(): void {
    const host = this.#host;
    // A removed element gets no observers, since they would prevent its garbage collection.
    const model = host.isConnected ? this.#model : undefined;
    this.#stopObserving?.();
    this.#stopObserving = model && playWhileVisible(model.player, host);
    if (!model) this.#model?.player.setVisible(false);

    const label = host.getAttribute("alt") ?? "";
    const hasControls = host.hasAttribute("controls") && (this.naturalSize || !this.#problem);
    void this.#controls.show(hasControls && model ? { model, label } : undefined);
    void this.#inspector.show(host.hasAttribute("inspector") ? model : undefined);
    this.#updatePicture();
  }

  #dropPicture(): void {
    this.naturalSize = undefined;
    this.#flat.release();
    this.#setRenderedText(undefined);
  }

  #setRenderedText(renderedText: RenderedText | undefined): void {
    this.#renderedText?.drawing.remove();
    this.#renderedText = renderedText;
    if (!renderedText) return;
    renderedText.drawing.classList.add("flat");
    this.#flat.canvas.after(renderedText.drawing);
  }

  #updateSizer(size: Size | undefined): void {
    if (!size) {
      this.#sizer.remove();
      return;
    }
    setNaturalSize(this.#sizer, size);
    if (!this.#sizer.parentNode) this.#altText.before(this.#sizer);
  }

  #updatePicture(): void {
    const host = this.#host;
    const { canvas } = this.#flat;
    const hasExtras = host.matches(WITH_EXTRAS);
    const descent = this.#renderedText?.descent;
    this.#styles.setOwn(sizingRules(host, this.naturalSize, hasExtras, descent));
    this.#updateSizer(this.naturalSize && pictureBoxSize(this.naturalSize, hasExtras));

    const alt = host.getAttribute("alt") ?? host.getAttribute("text");
    const problem = this.naturalSize ? undefined : this.#problem;
    const lines = [alt, hasExtras && problem && visible(sentence(problem))];
    const showsAlt = problem !== undefined || !this.hasSource;
    this.#altText.textContent = showsAlt ? lines.filter(Boolean).join("\n") : "";
    canvas.hidden = showsAlt || this.#renderedText !== undefined;
    // An empty `alt` marks a picture as decorative.
    const semantics = { role: "img", ariaLabel: alt, ariaHidden: alt === "" ? "true" : null };
    Object.assign(this.#renderedText?.drawing ?? canvas, semantics);
  }
}
