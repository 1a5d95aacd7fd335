// The entry point `pixelrelic/element`.

import { PixelRelicElement } from "./pixel-relic.ts";

export { PixelRelicElement };

declare global {
  interface HTMLElementTagNameMap {
    "pixel-relic": PixelRelicElement;
  }
}

// Neither a server nor jsdom can show it, and a page may hold two copies of the package.
if (globalThis.document?.adoptedStyleSheets && !customElements.get("pixel-relic")) {
  customElements.define("pixel-relic", PixelRelicElement);
}
