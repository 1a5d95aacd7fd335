// Rust to the files that the package imports: wasm-bindgen's glue, and the module as text.

import { createHash } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { ensureBindgen } from "./setup/bindgen.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { ensureWasmToolchain, requireRust, WASM_TARGET } from "./setup/rust.mjs";
import { announce, packageCommand, root, run, together } from "./shell.mjs";

const generated = join(root, "www", "lib", "generated");
export const wasmFile = join(generated, "bindings_bg.wasm");

/**
 * Runs a Cargo subcommand on the configuration that ships.
 * @param {import("./setup/rust.mjs").WasmToolchain} toolchain
 * @param {string[]} args
 */
export function wasmCargo(toolchain, [subcommand = "", ...args]) {
  const shipped = ["--locked", "--release", "--target", WASM_TARGET, "--features", "bindings"];
  // Panic messages would otherwise publish the builder's folders.
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const remap = JSON.stringify([`--remap-path-prefix=${cargoHome}=cargo`]);
  const flags = ["--config", `target.${WASM_TARGET}.rustflags=${remap}`];
  return run([toolchain.cargo, subcommand, ...shipped, ...flags, ...args], { env: toolchain.env });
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
    await run([...packageCommand("binaryen", "wasm-opt"), "-O3", wasmFile, "-o", wasmFile]);
    writeString("stamp", stamp(wasmFile));
    // As a string in a script, the module loads under any bundler, server or runtime.
    writeString("module", readFileSync(wasmFile, "base64"));
  }
  return { toolchain, tools };
}

/**
 * Adds an empty custom section whose name only this build has, and gives that name.
 * @param {string} path
 */
function stamp(path) {
  const digest = createHash("sha256").update(readFileSync(path)).digest("hex");
  const name = `pixelrelic ${digest.slice(0, 16)}`;
  appendFileSync(path, Uint8Array.of(0, 1 + name.length, name.length, ...Buffer.from(name)));
  return name;
}

/**
 * @param {string} module
 * @param {string} text
 */
function writeString(module, text) {
  const declaration = "declare const text: string;\nexport default text;\n";
  writeFileSync(join(generated, `${module}.d.ts`), declaration);
  writeFileSync(join(generated, `${module}.js`), `export default "${text}";\n`);
}

/** @param {string} path */
function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
