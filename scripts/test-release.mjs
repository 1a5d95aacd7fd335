// npm run test:release: the tests that take minutes, and need the git history.

import { ensurePackages, requireNode } from "./setup/packages.mjs";
import { requireRust } from "./setup/rust.mjs";
import { announce, main, run } from "./shell.mjs";
import { runNodeTests } from "./test/runners.mjs";
import { scriptTests } from "./test/stages.mjs";

await main(async () => {
  requireRust();
  requireNode();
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
  await runNodeTests(scriptTests("release"));
});
