// npm test

import { nodeTests } from "./node-tests.mjs";
import { buildOutputs } from "./outputs.mjs";
import { ensureBrowser } from "./setup/browser.mjs";
import { ensureMagicks } from "./setup/magick.mjs";
import { WASM_TARGET } from "./setup/rust.mjs";
import { announce, main, run } from "./shell.mjs";
import { buildWasm, wasmCargo } from "./wasm.mjs";

await main(async () => {
  const { toolchain, tools } = await buildWasm();
  await buildOutputs();
  await ensureBrowser();
  await ensureMagicks();

  announce("Testing the crate");
  await run(["cargo", "test", "--locked", "--quiet", "--features", "image"]);

  announce("Testing the crate as WebAssembly");
  // Cargo splits a runner given in the environment at spaces, which a path may hold.
  const runner = `target.${WASM_TARGET}.runner=${JSON.stringify([tools.testRunner])}`;
  await wasmCargo(toolchain, [
    "test",
    "--lib",
    "--test",
    "codecs",
    "--features",
    "bindings",
    "--config",
    runner,
  ]);

  announce("Testing the package and the command in Node");
  await nodeTests(["package", "cli"]);

  announce("Testing the viewer and the element in Chromium");
  await nodeTests(["browser"]);

  announce("Testing the tarball and the examples in the docs");
  // Before version 11, `npm pack` rebuilds dist/ whatever it is told.
  await nodeTests(["installed"], "--test-concurrency=1");
});
