// Finds or installs a Rust toolchain for WebAssembly. It uses rustup's toolchain if the wasm target
// can be added to that. Otherwise it uses Debian's, for the wasm build only.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { announce, attempt, Failure, output, root, which } from "../shell.mjs";
import { aptInstall } from "./apt.mjs";

export const WASM_TARGET = "wasm32-unknown-unknown";

const RUSTUP_TIMEOUT_MS = 90_000;
const DEBIAN_PACKAGES = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy"];

/** @typedef {{ cargo: string, env: NodeJS.ProcessEnv, targetDir: string }} WasmToolchain */

export function requireRust() {
  if (output(["cargo", "--version"])) return;
  const install =
    process.platform === "win32"
      ? "winget install Rustlang.Rustup"
      : "curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh";
  const command = which("rustup") ? "rustup default stable" : install;
  throw new Failure(`Rust is not installed. Run this, then open a new terminal:\n\n  ${command}`);
}

/** @returns {Promise<WasmToolchain>} */
export async function ensureWasmToolchain() {
  const present = defaultToolchain() ?? debianToolchain();
  if (present) return present;

  announce(`Installing Rust's ${WASM_TARGET} target`);
  const addTarget = ["rustup", "target", "add", WASM_TARGET];
  await attempt(addTarget, { timeout: RUSTUP_TIMEOUT_MS, env: { RUST_BACKTRACE: "0" } });
  const installed = defaultToolchain() ?? (await installDebianToolchain());
  if (installed) return installed;
  throw new Failure(`Could not install the WebAssembly target. Run:\n\n  ${addTarget.join(" ")}`);
}

export async function ensureLinters() {
  if (output(["cargo", "fmt", "--version"]) && output(["cargo", "clippy", "--version"])) return;
  announce("Installing rustfmt and clippy");
  const add = ["rustup", "component", "add", "rustfmt", "clippy"];
  if (!(await attempt(add)))
    throw new Failure(`Could not install them. Run:\n\n  ${add.join(" ")}`);
}

/** @returns {WasmToolchain | undefined} */
function defaultToolchain() {
  const library = output(["rustc", "--print", "target-libdir", "--target", WASM_TARGET]);
  return library && existsSync(library) ? toolchain("cargo", "wasm", {}) : undefined;
}

/**
 * Debian ships no WebAssembly standard library for its newest Rust, so Cargo builds one from
 * source.
 * @returns {WasmToolchain | undefined}
 */
function debianToolchain() {
  if (!hasDebianRust()) return undefined;
  const linker = which(`wasm-ld-${debianLlvmVersion()}`);
  if (!linker) return undefined;
  return toolchain("/usr/bin/cargo", "wasm-debian", {
    PATH: `/usr/bin${delimiter}${process.env.PATH}`,
    RUSTC: "/usr/bin/rustc",
    RUSTDOC: "/usr/bin/rustdoc",
    RUSTC_BOOTSTRAP: "1",
    CARGO_UNSTABLE_BUILD_STD: "std,panic_abort",
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker,
  });
}

async function installDebianToolchain() {
  if (!which("apt-get")) return undefined;
  announce("rustup could not add the target; installing Debian's Rust for WebAssembly builds");
  if (hasDebianRust() || (await aptInstall(DEBIAN_PACKAGES))) {
    await aptInstall([`lld-${debianLlvmVersion()}`]);
  }
  return debianToolchain();
}

function hasDebianRust() {
  const sysroot = output(["/usr/bin/rustc", "--print", "sysroot"]);
  return Boolean(sysroot && existsSync(join(sysroot, "lib/rustlib/src/rust/library")));
}

function debianLlvmVersion() {
  return output(["/usr/bin/rustc", "-vV"])?.match(/LLVM version: (\d+)/)?.[1];
}

/**
 * Each toolchain has its own target folder, so that it does not invalidate the other's builds.
 * @param {string} cargo
 * @param {string} folder
 * @param {NodeJS.ProcessEnv} env
 * @returns {WasmToolchain}
 */
function toolchain(cargo, folder, env) {
  const targetDir = join(root, "target", folder);
  return { cargo, targetDir, env: { ...env, CARGO_TARGET_DIR: targetDir } };
}
