// The command reads its WebAssembly from the package's file. Unpacking the library's embedded
// base64 copy would take longer than converting a small picture.

import { readFileSync } from "node:fs";
import { packageFile } from "./package-file.ts";

/** What `setWasmSource` is given: the compiled module, or else the file's URL. */
export type WasmFile = WebAssembly.Module | string;

let loading: Promise<WasmFile> | undefined;

/** Compiles the module that serves every function. Later calls return the same module. */
export function loadWasmFile(): Promise<WasmFile> {
  loading ??= compile(packageFile("dist/pixelrelic.wasm"));
  return loading;
}

async function compile(url: URL): Promise<WasmFile> {
  try {
    return await WebAssembly.compile(readFileSync(url));
  } catch {
    // The library tries the file again when it needs it, and then explains the failure.
    return url.href;
  }
}
