// npm run test:release: the tests that build the project from nothing, and so take minutes.

import { nodeTests } from "./node-tests.mjs";
import { ensurePackages } from "./setup/packages.mjs";
import { requireRust } from "./setup/rust.mjs";
import { main } from "./shell.mjs";

await main(async () => {
  requireRust();
  await ensurePackages();
  await nodeTests(["release"]);
});
