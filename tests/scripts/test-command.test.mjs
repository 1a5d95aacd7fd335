// What `npm test` selects, and how it reports.

import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { Failure } from "../../scripts/shell.mjs";
import { runStages } from "../../scripts/test/report.mjs";
import { select } from "../../scripts/test/select.mjs";
import { listing } from "../cli/support.mjs";
import { root } from "../support.mjs";

const stagesOf = (...args) => select(args).map(({ stage }) => stage.name);
const filesOf = (...args) => select(args).flatMap(({ files }) => files);

test("the everyday and the extra stages are all the stages, and they run every test file", () => {
  assert.deepEqual(stagesOf(), ["rust", "wasm", "node", "chromium"]);
  assert.deepEqual([...stagesOf(), ...stagesOf("--set", "extra")], stagesOf("--set", "all"));
  const run = filesOf("--set", "all");
  const left = listing(join(root, "tests")).filter(
    (path) => path.endsWith(".test.mjs") && !run.includes(`tests/${path}`),
  );
  assert.deepEqual(new Set(left.map((path) => path.split("/")[0])), new Set(["release"]));
});

test("a file is selected by its path, a part of that, or a pattern", () => {
  const path = "tests/unit/camera.test.mjs";
  for (const argument of [path, `./${path}`, join(root, path), "camera", "unit/cam*.mjs"]) {
    assert.deepEqual(filesOf(argument), [path]);
  }
  assert.deepEqual(stagesOf("decode/damage.rs"), ["rust", "wasm"]);
  assert.deepEqual(stagesOf("decode/truncation.rs"), ["rust"]);
  assert.deepEqual(stagesOf("--set", "all", "browser/saving"), ["chromium", "firefox", "webkit"]);
  assert.deepEqual(stagesOf("--stage", "webkit", "saving"), ["webkit"]);
});

test("a title selects the files that have such a test", () => {
  assert.deepEqual(filesOf("--grep", "selects the files that"), [
    "tests/scripts/test-command.test.mjs",
  ]);
});

test("an argument that selects no test is refused", () => {
  for (const [args, message] of [
    [["camera", "no-such-file"], /No test file matches "no-such-file"/],
    [["offline"], /npm test -- --stage slow offline/],
    [["--grep", "no such title"], /No test was found for "no such title"/],
    [["--grep", "has a doc comment"], /npm test -- --stage tarball --grep "has a doc comment"/],
    [["--stage", "safari"], /no stage "safari"/],
    [["--watch"], /Usage/],
  ]) {
    assert.throws(() => select(args), message);
  }
});

test("a stage that fails does not stop the later ones, and fails the run", async (t) => {
  for (const method of ["log", "error"]) t.mock.method(console, method, () => {});
  const started = [];
  const runTests = async ({ stage: { name } }) => {
    started.push(name);
    if (name === "rust") throw new Failure("a test has failed");
    if (name === "node") throw new TypeError("a script has a bug");
  };
  await assert.rejects(runStages(select([]), runTests), /These stages failed: rust, node\./);
  assert.deepEqual(started, stagesOf());
});
