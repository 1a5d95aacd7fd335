// Each browser stage of the tests is a project here. scripts/test.mjs runs one at a time.

import { availableParallelism } from "node:os";
import { defineConfig } from "@playwright/test";
import { STAGES } from "./scripts/test/stages.mjs";
import { WAIT_TIMEOUT_MS } from "./tests/waiting.mjs";

/** Extra settings for some projects. The tags are defined in tests/browser/harness/index.mjs. */
const SETTINGS = {
  firefox: { grepInvert: /@chromium-only/ },
  webkit: { grep: /@main-path/ },
  // Before npm 11, `npm pack` always rebuilds dist/, so these tests must not run in parallel.
  tarball: { workers: 1 },
};

export default defineConfig({
  testDir: "tests",
  outputDir: "target/test-results",
  reporter: "list",
  forbidOnly: Boolean(process.env.CI),
  fullyParallel: true,
  // A test mostly waits for the next frame, so even two cores can run two workers.
  workers: Math.max(2, availableParallelism() >> 1),
  // These limits only end a run that hangs.
  timeout: 3 * WAIT_TIMEOUT_MS,
  expect: { timeout: WAIT_TIMEOUT_MS },
  // The tests must get the built package as it is, and not through Playwright's Babel.
  build: { external: ["**/dist/**"] },
  projects: STAGES.filter(({ browser }) => browser).map(({ name, browser, files }) => ({
    name,
    testMatch: files,
    use: { browserName: browser },
    ...SETTINGS[name],
  })),
});
