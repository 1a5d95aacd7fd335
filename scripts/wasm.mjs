// Rust to the files that the package imports: wasm-bindgen's glue, and the module as text.

import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureBindgen } from "./setup/bindgen.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { ensureWasmToolchain, requireRust, WASM_TARGET } from "./setup/rust.mjs";
import { announce, packageCommand, root, run, together } from "./shell.mjs";

export const generated = join(root, "www", "lib", "generated");

/**
 * Runs a Cargo subcommand on the configuration that ships.
 * @param {import("./setup/rust.mjs").WasmToolchain} toolchain
 * @param {string[]} args
 */
export function wasmCargo(toolchain, [subcommand = "", ...args]) {
  const shipped = ["--locked", "--release", "--target", WASM_TARGET, "--features", "bindings"];
  return run([toolchain.cargo, subcommand, ...shipped, ...args], { env: toolchain.env });
}

/** Installs whatever is missing, and builds whatever is out of date. */
export async function buildWasm() {
  requireRust();
  await ensurePackages();
  const toolchain = await ensureWasmToolchain();
  announce("Building the WebAssembly module");
  const [tools] = await together([ensureBindgen(), wasmCargo(toolchain, ["build"])]);

  const compiled = join(toolchain.targetDir, WASM_TARGET, "release", "pixelrelic.wasm");
  const embedded = join(generated, "module.js");
  if (modified(embedded) <= Math.max(modified(compiled), modified(import.meta.filename))) {
    rmSync(generated, { recursive: true, force: true });
    const bind = ["--target", "web", "--omit-default-module-path", "--out-name", "bindings"];
    await run([tools.bindgen, compiled, ...bind, "--out-dir", generated]);
    const module = join(generated, "bindings_bg.wasm");
    await run([...packageCommand("binaryen", "wasm-opt"), "-O3", module, "-o", module]);

    // As a string in a script, the module loads under any bundler, server or runtime.
    const declaration = "declare const base64: string;\nexport default base64;\n";
    writeFileSync(join(generated, "module.d.ts"), declaration);
    writeFileSync(embedded, `export default "${readFileSync(module, "base64")}";\n`);
  }
  return { toolchain, tools };
}

/** @param {string} path */
function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
