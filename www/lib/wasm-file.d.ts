import type { WasmSource } from "./types.ts";

/**
 * The WebAssembly file, for `setWasmSource`. The bundler decides what value importing it produces.
 */
declare const source: WasmSource;
export default source;
