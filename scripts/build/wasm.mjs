// Compiles the Rust into the files that the package imports: the JavaScript bindings (the "glue"),
// and each wasm module packed as text.

import { createHash } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { buildBindgen } from "../setup/bindgen.mjs";
import { ensurePackages, requireNode } from "../setup/packages.mjs";
import { ensureWasmToolchain, requireRust, WASM_TARGET } from "../setup/rust.mjs";
import { announce, packageCommand, root, run, together } from "../shell.mjs";
import { writeGlue } from "./glue.mjs";
import { pack } from "./pack-wasm.mjs";

const generated = join(root, "www", "lib", "generated");

/**
 * The Cargo profile of each wasm module. A module's crate is the folder of the same name in wasm/.
 */
const PROFILES = { decoders: "small", converter: "release", writers: "release" };

/**
 * Environment variables that are unset for the build. Even when empty, they would replace all the
 * configured compiler flags, including the one for SIMD.
 */
const OVERRIDES = ["RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS"];

/** The modules that the package also exports as files. */
export const WASM_FILES = { converter: "pixelrelic.wasm", writers: "writers.wasm" };

/** @param {string} module */
export const builtWasm = (module) => join(generated, module, "bindings_bg.wasm");

/**
 * Runs a Cargo subcommand with the target and flags of the published wasm.
 * @param {import("../setup/rust.mjs").WasmToolchain} toolchain
 * @param {string[]} args
 * @param {string} [profile]
 */
export function wasmCargo(toolchain, [subcommand = "", ...args], profile = "release") {
  const shipped = ["--locked", "--profile", profile, "--target", WASM_TARGET];
  // Without this remapping, panic messages would contain paths from the build machine.
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const remap = JSON.stringify([`--remap-path-prefix=${cargoHome}=cargo`]);
  const flags = ["--config", `target.${WASM_TARGET}.rustflags=${remap}`];
  const env = {
    ...toolchain.env,
    ...Object.fromEntries(OVERRIDES.map((name) => [name, undefined])),
  };
  return run([toolchain.cargo, subcommand, ...shipped, ...flags, ...args], { env });
}

/** Installs whatever is missing, builds whatever is out of date, and returns the toolchain. */
export async function buildWasm() {
  requireRust();
  requireNode();
  const toolchain = await ensureWasmToolchain();
  announce("Building the WebAssembly modules (two or three minutes the first time)");
  for (const name of OVERRIDES.filter((name) => process.env[name])) {
    console.log(`${name} is ignored for WebAssembly, whose flags are in .cargo/config.toml.`);
  }
  // Much of each step uses only one core, so the steps run in parallel, each starting as soon as
  // its inputs are ready.
  const tools = together([buildBindgen(), ensurePackages()]);
  /** @type {Map<string, Promise<void>>} */
  const compilations = new Map();
  const modules = Object.entries(PROFILES).map(async ([module, profile]) => {
    // Each module needs its own Cargo command, or Cargo would unify their features.
    const compile = () =>
      wasmCargo(toolchain, ["build", "--quiet", "-p", `pixelrelic-${module}`], profile);
    // Modules of one profile share their compiled dependencies, so they compile in sequence.
    const compiling = (compilations.get(profile) ?? Promise.resolve()).then(compile);
    compilations.set(profile, compiling);
    const [[bindgen]] = await together([tools, compiling]);
    const compiled = join(toolchain.targetDir, WASM_TARGET, profile, `pixelrelic_${module}.wasm`);
    await bind(module, compiled, bindgen);
  });
  await together(modules);
  return toolchain;
}

/**
 * @param {string} module
 * @param {string} compiled
 * @param {string} bindgen
 */
async function bind(module, compiled, bindgen) {
  const folder = join(generated, module);
  const wasm = builtWasm(module);
  const scripts = ["wasm.mjs", "glue.mjs", "pack-wasm.mjs"];
  const scriptPaths = scripts.map((name) => join(root, "scripts", "build", name));
  const changed = Math.max(...[compiled, bindgen, ...scriptPaths].map(modified));
  if (modified(join(folder, `${module}.js`)) > changed) return;
  console.log(`Compiled the ${module} module; optimising it.`);
  rmSync(folder, { recursive: true, force: true });
  await run([bindgen, compiled, folder]);
  await run([
    ...packageCommand("binaryen", "wasm-opt"),
    "-O3",
    // The lowest addresses are only the far end of Rust's stack, so they can be declared unused.
    // That lets wasm-opt fold constant offsets into loads.
    "--low-memory-unused",
    // V8 compiles a whole function when it is first called, and again when it is hot. Inlining
    // large functions would make a small picture wait for code that it never runs.
    "--one-caller-inline-max-function-size=100",
    "--strip-producers",
    wasm,
    "-o",
    wasm,
  ]);
  // The converter module has every binding that the other two have, so its JavaScript glue serves
  // all three.
  if (module === "converter") writeGlue(folder);
  writeValue(join(folder, "stamp"), "string", stamp(wasm));
  // As a string in a script, the module loads under any bundler, server or runtime.
  writeValue(
    join(folder, module),
    'import("../../wasm/unpack.ts").Packed',
    await pack(readFileSync(wasm)),
  );
}

/**
 * Adds an empty custom section whose name is unique to this build, and returns that name. The
 * loader uses it to reject a wasm file from another build.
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
 * @param {string} type
 * @param {unknown} value
 */
function writeValue(stem, type, value) {
  writeFileSync(`${stem}.d.ts`, `declare const value: ${type};\nexport default value;\n`);
  writeFileSync(`${stem}.js`, `export default ${JSON.stringify(value)};\n`);
}

/** @param {string} path */
function modified(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
