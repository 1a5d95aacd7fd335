// The runners for the test stages: Cargo, wasm, Node and Playwright. A runner first installs and
// builds what it needs.

import { availableParallelism } from "node:os";
import { buildOutputs } from "../build/outputs.mjs";
import { buildWasm, wasmCargo } from "../build/wasm.mjs";
import { ensureWasmTestRunner } from "../setup/bindgen.mjs";
import { ensureChromium } from "../setup/chromium.mjs";
import { ensureFirefox } from "../setup/firefox.mjs";
import { ensureMagicks } from "../setup/magick.mjs";
import { ensureProgram } from "../setup/programs.mjs";
import { ensureWasmToolchain, requireRust, WASM_TARGET } from "../setup/rust.mjs";
import { ensureWebKit } from "../setup/webkit.mjs";
import { announce, packageCommand, run } from "../shell.mjs";
import { literalPattern, titlesIn } from "./select.mjs";

/** @typedef {import("./select.mjs").Selection} Selection */

/** The timeout for a whole file of Node tests. Its only purpose is to end a run that hangs. */
const NODE_TIMEOUT_MS = 20 * 60_000;

const BROWSERS = {
  chromium: () => ensureChromium({ prefersShell: true }),
  firefox: ensureFirefox,
  webkit: ensureWebKit,
};
const RUNNERS = {
  cargo: testNatively,
  wasm: testAsWasm,
  node: testInNode,
  playwright: testInBrowser,
};

/** @type {Promise<void> | undefined} */
let preparing;

/**
 * Throws a `Failure` if a test fails.
 * @param {Selection} selection
 */
export function runTests(selection) {
  announce(`Testing ${selection.stage.subject}`);
  return RUNNERS[selection.stage.runner](selection);
}

/**
 * @param {string[]} files
 * @param {string} [title]
 */
export function runNodeTests(files, title) {
  const flags = ["--test", "--test-reporter=spec", `--test-timeout=${NODE_TIMEOUT_MS}`];
  // Use every core. Node's default leaves one idle, which is half of a two-core machine.
  flags.push(`--test-concurrency=${availableParallelism()}`);
  if (title) flags.push(`--test-name-pattern=${literalPattern(title)}`);
  return run([process.execPath, ...flags, ...files]);
}

/** @param {Selection} selection */
async function testNatively(selection) {
  requireRust();
  const command = ["cargo", "test", "--locked", "--quiet", "--no-fail-fast", "--features", "image"];
  await run([...command, "--", ...rustFilters(selection)]);
}

/** @param {Selection} selection */
async function testAsWasm(selection) {
  requireRust();
  const toolchain = await ensureWasmToolchain();
  // Give the runner as a config array, not in the environment. Cargo splits the environment
  // variable at spaces, and a path may contain spaces.
  const runner = `target.${WASM_TARGET}.runner=${JSON.stringify([await ensureWasmTestRunner()])}`;
  const command = ["test", "--no-fail-fast", "--lib", "--test", "codecs", "--config", runner];
  const filters = rustFilters(selection);
  if (filters.length === 0) await wasmCargo(toolchain, command);
  // This runner takes only one filter at a time.
  for (const filter of filters) await wasmCargo(toolchain, [...command, "--", filter]);
}

/** @param {Selection} selection */
async function testInNode({ files, title }) {
  await prepareProduct();
  await runNodeTests(files, title);
}

/** @param {Selection} selection */
async function testInBrowser({ stage, files, title }) {
  await prepareProduct();
  if (stage.browser) await BROWSERS[stage.browser]();
  const flags = [`--project=${stage.name}`];
  if (title) flags.push(`--grep=${literalPattern(title)}`);
  // Every test that matches the title may be skipped in this browser, which is not a failure.
  if (title) flags.push("--pass-with-no-tests");
  const playwright = packageCommand("@playwright/test", "playwright");
  await run([...playwright, "test", ...flags, ...files]);
}

/**
 * Builds the package and the site, and installs the programs that check what they write. Runs once.
 */
function prepareProduct() {
  preparing ??= (async () => {
    await buildWasm();
    await buildOutputs();
    await ensureMagicks();
    await ensureProgram("unzip");
    await ensureProgram("pngcheck");
  })();
  return preparing;
}

/**
 * Returns Cargo's test filters, which are parts of test names, such as `decode::damage::`. An empty
 * list runs every test.
 * @param {Selection} selection
 */
function rustFilters({ stage, files, title }) {
  if (title) return files.flatMap(titlesIn).filter((name) => name.includes(title));
  if (files.length === stage.files.length) return [];
  // The doctests in a Markdown file are named after its path.
  return files.map((path) =>
    path.endsWith(".rs")
      ? path.replace(/^(src|tests\/codecs)\//, "").replace(/\/|\.rs$/g, "::")
      : path,
  );
}
