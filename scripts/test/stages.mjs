// Which test files each stage runs. A stage is one group of tests with one runner, such as the Rust
// tests or the tests in one browser.

import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { root } from "../shell.mjs";

/**
 * @typedef {object} Stage
 * @property {string} name The value for `--stage`, and the name of the Playwright project.
 * @property {string} subject What the stage tests, for its heading.
 * @property {"everyday" | "extra"} set `npm test` runs "everyday", and `test:extra` runs "extra".
 * @property {"cargo" | "wasm" | "node" | "playwright"} runner
 * @property {"chromium" | "firefox" | "webkit"} [browser]
 * @property {string[]} files The test files, as paths from the project's root.
 */

/** These browser tests are slow, and cover code that rarely changes. */
const SLOW = ["large", "offline", "vite-servers"].map(browserTest);

/** The browser tests that Firefox skips. It runs all others, including any new file. */
const NOT_IN_FIREFOX = [
  ...SLOW,
  // WebDriver cannot emulate a colour scheme.
  browserTest("access"),
  // WebDriver cannot emulate a phone.
  browserTest("phone"),
  // Firefox caches a failed import(), so a failed load cannot be retried.
  browserTest("loading"),
  // This file tests the build's download sizes, which do not depend on the browser.
  browserTest("download"),
  // These pass in Firefox, but cover less central features and would add minutes.
  ...["fonts", "hosting", "hostile-text", "looking", "panels"].map(browserTest),
];

const rustTests = [...filesIn("src", ".rs"), ...filesIn("tests/codecs", ".rs")].filter((path) =>
  contains(path, "#[test]"),
);
const browserTests = scriptTests("browser");

/** @type {Stage[]} */
export const STAGES = [
  {
    name: "rust",
    subject: "the crate",
    set: "everyday",
    runner: "cargo",
    files: [...rustTests, "docs/crate.md"],
  },
  {
    name: "wasm",
    subject: "the crate as WebAssembly",
    set: "everyday",
    runner: "wasm",
    files: rustTests.filter((path) => contains(path, "wasm_bindgen_test")),
  },
  {
    name: "node",
    subject: "the front end's logic, the package, the command and the build in Node",
    set: "everyday",
    runner: "node",
    files: scriptTests("unit", "package", "cli", "scripts"),
  },
  {
    name: "chromium",
    subject: "the viewer and the element in Chromium",
    set: "everyday",
    runner: "playwright",
    browser: "chromium",
    files: browserTests.filter((path) => !SLOW.includes(path)),
  },
  {
    name: "slow",
    subject: "huge files, offline use and Vite's servers in Chromium",
    set: "extra",
    runner: "playwright",
    browser: "chromium",
    files: SLOW,
  },
  {
    name: "firefox",
    subject: "the viewer and the element in Firefox",
    set: "extra",
    runner: "playwright",
    browser: "firefox",
    files: browserTests.filter((path) => !NOT_IN_FIREFOX.includes(path)),
  },
  {
    name: "webkit",
    subject: "the main paths in WebKit",
    set: "extra",
    runner: "playwright",
    browser: "webkit",
    files: browserTests.filter((path) => contains(path, "MAIN_PATH")),
  },
  {
    name: "tarball",
    subject: "the tarball and the examples in the docs",
    set: "extra",
    runner: "playwright",
    browser: "chromium",
    files: scriptTests("installed"),
  },
];

/** @param {string[]} folders Within tests/. */
export function scriptTests(...folders) {
  return folders.flatMap((folder) => filesIn(`tests/${folder}`, ".test.mjs"));
}

/** @param {string} name */
function browserTest(name) {
  return `tests/browser/${name}.test.mjs`;
}

/**
 * @param {string} folder
 * @param {string} suffix
 */
function filesIn(folder, suffix) {
  return readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(suffix))
    .map((path) => `${folder}/${path.replaceAll(sep, "/")}`)
    .sort();
}

/**
 * @param {string} path
 * @param {string} text
 */
function contains(path, text) {
  return readFileSync(join(root, path), "utf8").includes(text);
}
