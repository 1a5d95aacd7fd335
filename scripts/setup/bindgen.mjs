// wasm-bindgen's programs, which must match the version of its crate exactly.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { announce, attempt, executableSuffix, Failure, output, root, which } from "../shell.mjs";

/** @typedef {{ bindgen: string, testRunner: string }} BindgenTools */

/** @returns {Promise<BindgenTools>} */
export async function ensureBindgen() {
  const lock = readFileSync(join(root, "Cargo.lock"), "utf8");
  const version = lock.match(/name = "wasm-bindgen"\s+version = "(.+?)"/)?.[1];
  if (!version) throw new Failure("Cargo.lock does not list wasm-bindgen.");

  const ownRoot = join(root, "target", "tools");
  const own = toolsIn(join(ownRoot, "bin"));
  const onPath = which("wasm-bindgen");
  const candidates = onPath ? [own, toolsIn(dirname(onPath))] : [own];
  const present = candidates.find((tools) =>
    Object.values(tools).every((tool) => output([tool, "--version"])?.split(" ")[1] === version),
  );
  if (present) return present;

  announce(`Installing wasm-bindgen-cli ${version} into target/tools (a few minutes, once)`);
  const install = ["cargo", "install", "wasm-bindgen-cli", "--version", version];
  // A debug build compiles in half the time, and is quick enough for one small module.
  const quickly = { env: { CARGO_PROFILE_DEV_DEBUG: "false" } };
  if (await attempt([...install, "--debug", "--quiet", "--force", "--root", ownRoot], quickly)) {
    return own;
  }
  throw new Failure(`Could not install wasm-bindgen-cli. Run:\n\n  ${install.join(" ")}`);
}

/**
 * @param {string} folder
 * @returns {BindgenTools}
 */
function toolsIn(folder) {
  return {
    bindgen: join(folder, `wasm-bindgen${executableSuffix}`),
    testRunner: join(folder, `wasm-bindgen-test-runner${executableSuffix}`),
  };
}
