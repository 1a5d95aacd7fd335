// npm run test:release: the tests that take minutes.

import { nodeTests } from "./checks/node-tests.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { requireRust } from "./setup/rust.mjs";
import { announce, main, run } from "./shell.mjs";

await main(async () => {
  requireRust();
  await ensurePackages();
  announce("Every cut of every fixture");
  await run([
    "cargo",
    "test",
    "--locked",
    "--quiet",
    "--release",
    "--test",
    "codecs",
    "truncation",
  ]);
  await nodeTests(["release"]);
});
