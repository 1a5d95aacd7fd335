// The entry point `pixelrelic/element`.

import { PixelRelicElement } from "./pixel-relic.ts";

export type { PixelRelicErrorEvent } from "./error-event.ts";
export { PixelRelicElement };

declare global {
  interface HTMLElementTagNameMap {
    "pixel-relic": PixelRelicElement;
  }
}

/**
 * The globals that the element needs. Simulated DOMs, such as jsdom, have custom elements but lack
 * some of these, so the element is not registered there.
 */
const REQUIRED_GLOBALS = [
  "IntersectionObserver",
  "ResizeObserver",
  "matchMedia",
  "createImageBitmap",
];

const canShow =
  globalThis.document?.adoptedStyleSheets &&
  REQUIRED_GLOBALS.every((name) => Reflect.get(globalThis, name));

// Register the tag only once, since a page may hold two copies of the package.
if (canShow && !customElements.get("pixel-relic")) {
  customElements.define("pixel-relic", PixelRelicElement);
}
