// npm test

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { buildOutputs } from "./outputs.mjs";
import { ensureBrowser } from "./setup/browser.mjs";
import { WASM_TARGET } from "./setup/rust.mjs";
import { announce, main, root, run } from "./shell.mjs";
import { buildWasm, wasmCargo } from "./wasm.mjs";

await main(async () => {
  const { toolchain, tools } = await buildWasm();
  await buildOutputs();
  await ensureBrowser();

  announce("Testing the crate");
  await run(["cargo", "test", "--locked", "--quiet"]);

  announce("Testing the crate as WebAssembly");
  // Cargo splits a runner given in the environment at spaces, which a path may hold.
  const runner = `target.${WASM_TARGET}.runner=${JSON.stringify([tools.testRunner])}`;
  await wasmCargo(toolchain, ["test", "--test", "codecs", "--config", runner]);

  announce("Testing the package in Node");
  await nodeTests("package");

  announce("Testing the viewer and the package in Chromium");
  await nodeTests("browser");
});

/** @param {string} folder */
function nodeTests(folder) {
  const names = readdirSync(join(root, "tests", folder)).filter((name) =>
    name.endsWith(".test.mjs"),
  );
  const files = names.map((name) => join("tests", folder, name));
  return run([process.execPath, "--test", "--test-reporter=spec", ...files]);
}
