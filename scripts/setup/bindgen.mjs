// Provides wasm-bindgen's binding generator and test runner. Both must match the version of the
// `wasm-bindgen` crate exactly.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  announce,
  attempt,
  executableSuffix,
  Failure,
  output,
  root,
  run,
  which,
} from "../shell.mjs";

const TOOLS = join(root, "target", "tools");
const TEST_RUNNER = "wasm-bindgen-test-runner";

export const BINDGEN_CRATE = "pixelrelic-bindgen";
/**
 * Cargo's flags for `BINDGEN_CRATE`. A separate target folder lets it compile alongside the wasm.
 */
export const BINDGEN_FLAGS = [
  ...["--locked", "--quiet", "-p", BINDGEN_CRATE],
  ...["--profile", "tool", "--target-dir", TOOLS],
];

/** Compiles scripts/bindgen, which writes a module's bindings, and returns the program's path. */
export async function buildBindgen() {
  await run(["cargo", "build", ...BINDGEN_FLAGS]);
  return join(TOOLS, "tool", BINDGEN_CRATE + executableSuffix);
}

/** Returns the path of the program that runs Rust tests as WebAssembly. */
export async function ensureWasmTestRunner() {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version = lock.match(/name = "wasm-bindgen"\s+version = "(.+?)"/)?.[1];
  if (!version) throw new Failure("Cargo.lock does not list wasm-bindgen.");

  const own = join(TOOLS, "bin", TEST_RUNNER + executableSuffix);
  const present = [own, which(TEST_RUNNER)].find(
    (path) => path && output([path, "--version"])?.split(" ")[1] === version,
  );
  if (present) return present;

  announce(`Installing ${TEST_RUNNER} ${version} into target/tools (about a minute, once)`);
  const install = ["cargo", "install", "wasm-bindgen-cli", "--version", version];
  // The only default feature is TLS, which is left out since only a remote WebDriver needs it.
  const runnerOnly = ["--bin", TEST_RUNNER, "--no-default-features"];
  // A debug build compiles in half the time, and is quick enough for two test modules.
  const flags = ["--debug", "--quiet", "--force", "--root", TOOLS];
  const env = { CARGO_PROFILE_DEV_DEBUG: "false" };
  if (await attempt([...install, ...runnerOnly, ...flags], { env })) return own;
  throw new Failure(`Could not install ${TEST_RUNNER}. Run:\n\n  ${install.join(" ")}`);
}
