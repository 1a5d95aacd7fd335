// All that shows open files. It is loaded with the first of them.

export { FileSet } from "./files/file-set.ts";
export { Gallery } from "./gallery/gallery.tsx";
export { Viewer } from "./viewer/viewer.tsx";
export { ViewerModel } from "./viewer/viewer-model.ts";
