// The command reads its WebAssembly from the package's file. Unpacking the copy that the library has
// as text would take longer than converting a small picture.

import { readFileSync } from "node:fs";
import { packageFile } from "./package-file.ts";

let compiling: Promise<WebAssembly.Module> | undefined;

/** Compiles the module that serves every function. Later calls give the same module. */
export function compileWasm(): Promise<WebAssembly.Module> {
  compiling ??= compile();
  // A failure is reported where the module is awaited, and `--help` never awaits it.
  compiling.catch(() => {});
  return compiling;
}

async function compile(): Promise<WebAssembly.Module> {
  return WebAssembly.compile(readFileSync(packageFile("dist/pixelrelic.wasm")));
}
