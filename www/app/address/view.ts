// The URL code that needs an open file. It is loaded with the first file.

export { captureView } from "./capture.ts";
export { restoreView, viewBeingRestored } from "./restore.ts";
