// The command reads its WebAssembly from the package's file. Unpacking the library's embedded
// base64 copy would take longer than converting a small picture.

import { readFileSync } from "node:fs";
import { packageFile } from "./package-file.ts";

/** The argument for `setWasmSource`: the compiled module, or the file's URL if compiling failed. */
export type WasmFile = WebAssembly.Module | string;

let loading: Promise<WasmFile> | undefined;

/**
 * Compiles `pixelrelic.wasm`, which supports every library function. Later calls return the same
 * module.
 */
export function loadWasmFile(): Promise<WasmFile> {
  loading ??= compile(packageFile("dist/pixelrelic.wasm"));
  return loading;
}

async function compile(url: URL): Promise<WasmFile> {
  try {
    return await WebAssembly.compile(readFileSync(url));
  } catch {
    // Fall back to the URL. The library loads the file itself when it is needed, and explains the
    // failure then.
    return url.href;
  }
}
