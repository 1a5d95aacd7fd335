// The parts of the address that need a file on show. They are loaded with the first file.

export { captureView } from "./capture.ts";
export { restoreView, viewBeingRestored } from "./restore.ts";
