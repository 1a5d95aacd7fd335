import type { FrameInfo, Warning } from "../lib/index.ts";
import { classOf } from "../lib/internal.ts";
import { Box } from "./box.ts";
import type { PixelRelicErrorEvent } from "./error-event.ts";
import { Load } from "./load.ts";

/** The fallback lets a server, which has no `HTMLElement`, import this module. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? class {};

/** The properties that reflect an attribute. The attribute has the same name in lower case. */
const REFLECTED = [
  "src",
  "alt",
  "text",
  "width",
  "height",
  "loading",
  "crossOrigin",
  "referrerPolicy",
  "controls",
  "inspector",
] as const;

/** The element's events, by their names. */
interface Events extends HTMLElementEventMap {
  /** A load has failed, or a frame is damaged. */
  error: PixelRelicErrorEvent;
}

/** Gives `error` listeners the specific event type, as the DOM's types do for `<video>`. */
export interface PixelRelicElement {
  /** As for any element. */
  addEventListener<Name extends keyof Events>(
    type: Name,
    listener: (this: PixelRelicElement, event: Events[Name]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  /** As for any element. */
  addEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | AddEventListenerOptions,
  ): void;
  /** As for any element. */
  removeEventListener<Name extends keyof Events>(
    type: Name,
    listener: (this: PixelRelicElement, event: Events[Name]) => unknown,
    options?: boolean | EventListenerOptions,
  ): void;
  /** As for any element. */
  removeEventListener(
    type: string,
    listener: EventListenerOrEventListenerObject,
    options?: boolean | EventListenerOptions,
  ): void;
}

/**
 * `<pixel-relic>`: an `<img>` for Plan 9 images, picfiles and MIFF.
 *
 * It fires `load` when the picture is displayed. Otherwise it fires `error`, an `ErrorEvent` whose
 * `message` and `code` say why. A damaged frame also fires `error` when it is reached, and displays
 * the rows that could be read.
 *
 * @example
 * <pixel-relic src="glenda.bit" alt="Glenda" controls></pixel-relic>
 */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the interface only retypes inherited methods.
export class PixelRelicElement extends Base {
  /** The attributes that take effect when they change. */
  static readonly observedAttributes: string[] = REFLECTED.map((name) => name.toLowerCase());

  readonly #box = new Box(this);
  #load: Load | undefined;
  #blob: Blob | undefined;

  /**
   * The file's address. Setting it cancels a load that is under way. You can also assign a `Blob`
   * or a `File`: that removes the attribute, and the property then reads as the empty string.
   */
  get src(): string {
    const address = this.getAttribute("src") ?? "";
    const isValid = address !== "" && URL.canParse(address, this.baseURI);
    return isValid ? new URL(address, this.baseURI).href : address;
  }
  set src(source: string | Blob) {
    const hadAttribute = this.hasAttribute("src");
    const hadBlob = this.#blob !== undefined;
    this.#blob = ["Blob", "File"].includes(classOf(source)) ? (source as Blob) : undefined;
    this.#set("src", this.#blob ? null : (source as string));
    // Restart only if the attribute did not change. If it did, `attributeChangedCallback` has
    // already restarted the load.
    if (!hadAttribute && !this.hasAttribute("src") && (hadBlob || this.#blob)) this.#restart();
  }

  /** The alternative text. Screen readers speak it, and it is displayed if the picture fails. */
  get alt(): string {
    return this.getAttribute("alt") ?? "";
  }
  set alt(text: string) {
    this.#set("alt", text);
  }

  /**
   * Text to draw in the font or subfont that `src` names, in the element's CSS colour. Without
   * `alt`, it is also the element's accessible name. It is `null` for an element that shows a
   * picture.
   */
  get text(): string | null {
    return this.getAttribute("text");
  }
  set text(text: string | null) {
    this.#set("text", text);
  }

  /**
   * The width on the page, in CSS pixels. Setting this property sets the `width` attribute, but a
   * CSS width takes precedence.
   */
  get width(): number {
    return this.#box.size.width;
  }
  set width(pixels: number) {
    this.#set("width", pixels);
  }

  /**
   * The height on the page, in CSS pixels. Setting this property sets the `height` attribute, but a
   * CSS height takes precedence.
   */
  get height(): number {
    return this.#box.size.height;
  }
  set height(pixels: number) {
    this.#set("height", pixels);
  }

  /** With `"lazy"`, nothing is fetched until the element comes near the viewport. */
  get loading(): "eager" | "lazy" {
    return this.getAttribute("loading")?.toLowerCase() === "lazy" ? "lazy" : "eager";
  }
  set loading(when: "eager" | "lazy") {
    this.#set("loading", when);
  }

  /**
   * With `"use-credentials"`, cookies are sent to other origins too. Another origin must allow CORS
   * whatever this value is.
   */
  get crossOrigin(): string | null {
    return this.getAttribute("crossorigin");
  }
  set crossOrigin(mode: string | null) {
    this.#set("crossorigin", mode);
  }

  /** How much of the page's address is sent with the request, as for `<img>`. */
  get referrerPolicy(): string {
    // Let an <img> validate the value.
    const image = new Image();
    image.referrerPolicy = this.getAttribute("referrerpolicy") ?? "";
    return image.referrerPolicy;
  }
  set referrerPolicy(policy: string) {
    this.#set("referrerpolicy", policy);
  }

  /** Adds zoom, pan and playback. */
  get controls(): boolean {
    return this.hasAttribute("controls");
  }
  set controls(isOn: boolean) {
    this.#toggle("controls", isOn);
  }

  /** Adds a panel that explains the file's header. */
  get inspector(): boolean {
    return this.hasAttribute("inspector");
  }
  set inspector(isOn: boolean) {
    this.#toggle("inspector", isOn);
  }

  /**
   * The picture's own width, or 0 if there is no picture. It is stretched if the pixels are wider
   * than they are tall.
   */
  get naturalWidth(): number {
    return this.#box.naturalSize?.width ?? 0;
  }

  /**
   * The picture's own height, or 0 if there is no picture. It is stretched if the pixels are taller
   * than they are wide.
   */
  get naturalHeight(): number {
    return this.#box.naturalSize?.height ?? 0;
  }

  /** The header of the displayed frame, as `decode` returns it. Undefined for a `.font`. */
  get info(): FrameInfo | undefined {
    return this.#box.info;
  }

  /** The warnings about the displayed frame or text. */
  get warnings(): Warning[] {
    return this.#box.warnings;
  }

  /** False from when `src` is set until `load` or `error` fires. */
  get complete(): boolean {
    return this.#load?.isComplete ?? true;
  }

  /**
   * Resolves once the picture is displayed, even if `load` has already fired. As with `<img>`, a
   * lazy element keeps waiting until it is near the viewport.
   *
   * @throws {DOMException} An `EncodingError` if `src` is missing, if `src` changes meanwhile, or
   * if the load fails. For a failed load, it has the message of the `error` event.
   */
  async decode(): Promise<void> {
    // As with <img>, wait a microtask, so that a `src` set just after this call is used.
    await Promise.resolve();
    const problem = this.#load ? await this.#load.problem : "there is no src";
    if (problem) throw new DOMException(problem, "EncodingError");
  }

  /** Called by the browser. */
  connectedCallback(): void {
    // A property that was set before the element was defined shadows the class's accessor, so
    // delete it and set it again.
    for (const name of REFLECTED.filter((name) => Object.hasOwn(this, name))) {
      const value = this[name];
      Reflect.deleteProperty(this, name);
      Reflect.set(this, name, value);
    }
    this.#load?.updateObserver();
    this.#box.update();
  }

  /** Called by the browser. */
  disconnectedCallback(): void {
    this.#load?.updateObserver();
    this.#box.update();
  }

  /** Called by the browser. */
  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (name === "src" && after !== null) this.#blob = undefined;
    const startsLoad = ["src", "text", "crossorigin", "referrerpolicy"].includes(name);
    // As with <img>, setting `src` to the same address retries a load that has failed.
    const isRetry = name === "src" && this.complete;
    if (isRetry || (startsLoad && before !== after)) this.#restart();
    else if (name === "loading" && this.loading === "eager") this.#load?.stopWaiting();
    else this.#box.update();
  }

  #restart(): void {
    this.#load?.cancel();
    this.#box.hasSource = this.hasAttribute("src") || this.#blob !== undefined;
    this.#load = this.#box.hasSource ? new Load(this, this.#box, this.#blob) : undefined;
    if (!this.#load) this.#box.clear();
  }

  /** Sets or removes an attribute. React removes a property by setting it to `undefined`. */
  #set(name: string, value: string | number | null | undefined): void {
    if (value === null || value === undefined) this.removeAttribute(name);
    else this.setAttribute(name, `${value}`);
  }

  /**
   * Sets a boolean attribute. The empty string counts as true, since some frameworks pass it for an
   * attribute without a value.
   */
  #toggle(name: string, isOn: unknown): void {
    this.toggleAttribute(name, isOn === "" || Boolean(isOn));
  }
}
