// Rust to the files that the package imports: wasm-bindgen's glue, and each module as text.

import { createHash } from "node:crypto";
import { appendFileSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { ensureBindgen } from "../setup/bindgen.mjs";
import { ensurePackages } from "../setup/packages.mjs";
import { ensureWasmToolchain, requireRust, WASM_TARGET } from "../setup/rust.mjs";
import { announce, packageCommand, root, run, together } from "../shell.mjs";
import { writeGlue } from "./glue.mjs";
import { pack } from "./pack-wasm.mjs";

const generated = join(root, "www", "lib", "generated");

/** Each module's crate in wasm/, and how Cargo builds it. */
const BUILDS = {
  lean: { crate: "decoders", profile: "lean", flags: ["--features", "lean"] },
  decoders: { crate: "decoders", profile: "release", flags: [] },
  writers: { crate: "writers", profile: "release", flags: [] },
};

/** Even when empty, these would replace every configured flag, SIMD among them. */
const OVERRIDES = ["RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS"];

/** The modules that the package also exports as files. */
export const WASM_FILES = { decoders: "pixelrelic.wasm", writers: "writers.wasm" };

/** @param {string} module */
export const builtWasm = (module) => join(generated, module, "bindings_bg.wasm");

/**
 * Runs a Cargo subcommand on a configuration that ships.
 * @param {import("../setup/rust.mjs").WasmToolchain} toolchain
 * @param {string[]} args
 * @param {string} [profile]
 */
export function wasmCargo(toolchain, [subcommand = "", ...args], profile = "release") {
  const shipped = ["--locked", "--profile", profile, "--target", WASM_TARGET];
  // Panic messages would otherwise publish the builder's folders.
  const cargoHome = process.env.CARGO_HOME ?? join(homedir(), ".cargo");
  const remap = JSON.stringify([`--remap-path-prefix=${cargoHome}=cargo`]);
  const flags = ["--config", `target.${WASM_TARGET}.rustflags=${remap}`];
  const env = {
    ...toolchain.env,
    ...Object.fromEntries(OVERRIDES.map((name) => [name, undefined])),
  };
  return run([toolchain.cargo, subcommand, ...shipped, ...flags, ...args], { env });
}

/** Installs whatever is missing, and builds whatever is out of date. */
export async function buildWasm() {
  requireRust();
  await ensurePackages();
  const toolchain = await ensureWasmToolchain();
  announce("Building the WebAssembly modules");
  for (const name of OVERRIDES.filter((name) => process.env[name])) {
    console.log(`${name} is ignored for WebAssembly, whose flags are in .cargo/config.toml.`);
  }
  const modules = Object.entries(BUILDS);
  const compile = async () => {
    // One at a time, or Cargo would give each the features of all.
    for (const [, { crate, profile, flags }] of modules) {
      await wasmCargo(toolchain, ["build", "-p", `pixelrelic-${crate}`, ...flags], profile);
    }
  };
  const [tools] = await together([ensureBindgen(), compile()]);
  const folder = join(toolchain.targetDir, WASM_TARGET);
  await together(
    modules.map(([module, { crate, profile }]) =>
      bind(module, join(folder, profile, `pixelrelic_${crate}.wasm`), tools.bindgen),
    ),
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
  const scripts = ["wasm.mjs", "glue.mjs", "pack-wasm.mjs"];
  const inputs = [compiled, ...scripts.map((name) => join(root, "scripts", "build", name))];
  const changed = Math.max(...inputs.map(modified));
  if (modified(join(folder, `${module}.js`)) > changed) return;
  rmSync(folder, { recursive: true, force: true });
  // This target's glue leaves loading to us. The web target's makes Node load all of `fetch`.
  const flags = ["--target", "bundler", "--out-name", "bindings"];
  await run([bindgen, compiled, ...flags, "--out-dir", folder]);
  await run([
    ...packageCommand("binaryen", "wasm-opt"),
    "-O3",
    // The lowest addresses are the far end of Rust's stack. Knowing that, it folds offsets into loads.
    "--low-memory-unused",
    "--strip-producers",
    wasm,
    "-o",
    wasm,
  ]);
  writeGlue(folder);
  writeValue(join(folder, "stamp"), "string", stamp(wasm));
  // As a string in a script, the module loads under any bundler, server or runtime.
  writeValue(
    join(folder, module),
    'import("../../wasm/unpack.ts").Packed',
    await pack(readFileSync(wasm)),
  );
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
