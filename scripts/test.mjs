// npm test

import { availableParallelism } from "node:os";
import { buildOutputs } from "./build/outputs.mjs";
import { buildWasm, wasmCargo } from "./build/wasm.mjs";
import { nodeTests } from "./checks/node-tests.mjs";
import { ensureChromium } from "./setup/chromium.mjs";
import { ensureFirefox } from "./setup/firefox.mjs";
import { ensureMagicks } from "./setup/magick.mjs";
import { ensureProgram } from "./setup/programs.mjs";
import { WASM_TARGET } from "./setup/rust.mjs";
import { announce, main, run } from "./shell.mjs";

/** Every other file of tests/browser/ runs in Firefox too, so a new one does by default. */
const CHROMIUM_ONLY = [
  // WebDriver cannot emulate a colour scheme.
  "access",
  // Firefox remembers an import() that failed.
  "loading",
  // These are about the build, not the browser.
  ...["dev-server", "download"],
  // These pass in Firefox, but are off its main paths and would add minutes.
  ...["fonts", "hosting", "hostile-text", "large", "looking", "offline", "panels"],
].map((name) => `${name}.test.mjs`);

await main(async () => {
  const { toolchain, tools } = await buildWasm();
  await buildOutputs();
  await ensureChromium();
  await ensureFirefox();
  await ensureMagicks();
  await ensureProgram("unzip");
  await ensureProgram("pngcheck");

  announce("Testing the crate");
  await run(["cargo", "test", "--locked", "--quiet", "--features", "image"]);

  announce("Testing the crate as WebAssembly");
  // Cargo splits a runner given in the environment at spaces, which a path may hold.
  const runner = `target.${WASM_TARGET}.runner=${JSON.stringify([tools.testRunner])}`;
  await wasmCargo(toolchain, ["test", "--lib", "--test", "codecs", "--config", runner]);

  announce("Testing the front end's logic, the package, the command and the build in Node");
  await nodeTests(["unit", "package", "cli", "scripts"]);

  announce("Testing the viewer and the element in Chromium");
  // These mostly wait for the next frame, so even two cores have room for two.
  const concurrency = Math.max(2, availableParallelism() >> 1);
  await nodeTests(["browser"], { concurrency, env: { TEST_BROWSER: "chromium" } });

  announce("Testing them in Firefox");
  const env = { TEST_BROWSER: "firefox" };
  await nodeTests(["browser"], { concurrency, env, without: CHROMIUM_ONLY });

  announce("Testing the tarball and the examples in the docs");
  // Before version 11, `npm pack` rebuilds dist/ whatever it is told.
  await nodeTests(["installed"], { concurrency: 1 });
});
