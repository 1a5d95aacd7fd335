// What the main thread and its workers tell each other.

import type { ConvertedFrame } from "../../www/lib/index.ts";
import type { WasmFile } from "../wasm-file.ts";
import type { ConvertSettings } from "./conversion.ts";

/** What a worker is started with. */
export interface WorkerData {
  settings: ConvertSettings;
  /** All threads share one module, and so its compiled code. */
  wasm: WasmFile;
}

/** What a file was converted to. Nothing if that failed, or would have taken too much memory. */
export type Prepared = ConvertedFrame[] | undefined;

/** The memory for the frames of one file, together with what is held of the others in its group. */
export const MAX_BYTES_IN_WORKER = 256 << 20;
