#!/usr/bin/env node
// The `pixelrelic` command.

import { loadWasmFile } from "./wasm-file.ts";

// The WebAssembly is compiled on another thread while the rest of the command is loaded.
void loadWasmFile();
void import("./dispatch.ts").then(({ dispatch }) => dispatch(process.argv.slice(2)));
