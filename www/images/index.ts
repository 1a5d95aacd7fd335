// The entry point `pixelrelic/images`. It makes a page's `<img>` elements show our formats, and
// opens links to such files in the page's copy of the viewer.
//
// A Content-Security-Policy must allow `blob:` in `img-src`, `'wasm-unsafe-eval'` in `script-src`,
// and the files' origins in `connect-src`.

import { watchImages } from "./images.ts";
import { watchLinks } from "./links.ts";

// A server may import this module while it renders a page.
if (globalThis.document) {
  watchImages();
  watchLinks();
}
