// The code that captures and restores a link's view. It needs an open file, so it is loaded only
// when the first file is opened.

export { captureView } from "./capture.ts";
export { restoreView, viewBeingRestored } from "./restore.ts";
