// Rust to the files that the package imports: wasm-bindgen's glue, and each module as text.

import { createHash } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { ensureBindgen } from "./setup/bindgen.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { ensureWasmToolchain, requireRust, WASM_TARGET } from "./setup/rust.mjs";
import { announce, packageCommand, root, run, together } from "./shell.mjs";

const generated = join(root, "www", "lib", "generated");

/** The crates in wasm/, and the names that the package exports them by. */
export const WASM_FILES = { decoders: "pixelrelic.wasm", writers: "writers.wasm" };

/** @param {string} module */
export const builtWasm = (module) => join(generated, module, "bindings_bg.wasm");

/**
 * Runs a Cargo subcommand on the configuration that ships.
 * @param {import("./setup/rust.mjs").WasmToolchain} toolchain
 * @param {string[]} args
 */
export function wasmCargo(toolchain, [subcommand = "", ...args]) {
  const shipped = ["--locked", "--release", "--target", WASM_TARGET];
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
  announce("Building the WebAssembly modules");
  const modules = Object.keys(WASM_FILES);
  const compile = async () => {
    // One at a time, or Cargo would give each the features of all.
    for (const module of modules)
      await wasmCargo(toolchain, ["build", "-p", `pixelrelic-${module}`]);
  };
  const [tools] = await together([ensureBindgen(), compile()]);
  const folder = join(toolchain.targetDir, WASM_TARGET, "release");
  await together(
    modules.map((module) => bind(module, join(folder, `pixelrelic_${module}.wasm`), tools.bindgen)),
  );
  return { toolchain, tools };
}

/**
 * @param {string} module
 * @param {string} compiled
 * @param {string} bindgen
 */
async function bind(module, compiled, bindgen) {
  const [folder, wasm] = [join(generated, module), builtWasm(module)];
  const changed = Math.max(modified(compiled), modified(import.meta.filename));
  if (modified(join(folder, `${module}.js`)) > changed) return;
  rmSync(folder, { recursive: true, force: true });
  const flags = ["--target", "web", "--omit-default-module-path", "--out-name", "bindings"];
  await run([bindgen, compiled, ...flags, "--out-dir", folder]);
  await run([...packageCommand("binaryen", "wasm-opt"), "-O3", wasm, "-o", wasm]);
  writeString(join(folder, "stamp"), stamp(wasm));
  // As a string in a script, the module loads under any bundler, server or runtime.
  writeString(join(folder, module), readFileSync(wasm, "base64"));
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
 * @param {string} stem
 * @param {string} text
 */
function writeString(stem, text) {
  writeFileSync(`${stem}.d.ts`, "declare const text: string;\nexport default text;\n");
  writeFileSync(`${stem}.js`, `export default "${text}";\n`);
}

/** @param {string} path */
function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
