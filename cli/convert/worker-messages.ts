// The messages between the main thread and its workers.

import type { ConvertedFrame } from "../../www/lib/index.ts";
import type { WasmFile } from "../wasm-file.ts";
import type { ConvertSettings } from "./conversion.ts";

/** What a worker is started with. */
export interface WorkerData {
  settings: ConvertSettings;
  /** The WebAssembly module. All threads share it, so it is compiled only once. */
  wasm: WasmFile;
}

/**
 * A worker's result for one input. Undefined if the conversion failed, or needed too much memory.
 */
export type Prepared = ConvertedFrame[] | undefined;

/**
 * A worker's memory budget. It covers the current file's frames and output, plus the results of the
 * earlier files in the same group.
 */
export const MAX_BYTES_IN_WORKER = 256 << 20;
