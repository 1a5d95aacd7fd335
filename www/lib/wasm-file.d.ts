import type { WasmSource } from "./types.ts";

/** The WebAssembly as a file, for `setWasmSource`. What importing it gives is up to the bundler. */
declare const source: WasmSource;
export default source;
