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
 * Simulated DOMs, such as jsdom, have custom elements but lack some of these globals. The element
 * is left undefined there.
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

// A page may hold two copies of the package.
if (canShow && !customElements.get("pixel-relic")) {
  customElements.define("pixel-relic", PixelRelicElement);
}
