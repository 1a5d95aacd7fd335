#!/usr/bin/env node
// The `pixelrelic` command.

import { compileWasm } from "./wasm-file.ts";

// The WebAssembly is compiled on another thread while the rest of the command is loaded.
void compileWasm();
void import("./dispatch.ts").then(({ dispatch }) => dispatch(process.argv.slice(2)));
