// The viewer of one file, which is loaded with the first file.

export { Viewer } from "./viewer.tsx";
export { ViewerModel } from "./viewer-model.ts";
