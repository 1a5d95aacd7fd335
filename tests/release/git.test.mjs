import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { listing, readPng } from "../cli/support.mjs";
import { execute, glenda, makeProject } from "../installed/project.mjs";
import { root, summarise } from "../support.mjs";

const project = makeProject();

test("an install from git builds the whole package", () => {
  execute(
    project,
    "npm",
    "install",
    "--no-audit",
    `git+${pathToFileURL(root).href.replace(/\/$/, "")}`,
  );
  cpSync(join(root, "tests/installed/app"), project, { recursive: true });
  assert.deepEqual(summarise(JSON.parse(execute(project, process.execPath, "server.js"))), glenda);

  execute(
    project,
    "npm",
    "exec",
    "--no",
    "--",
    "pixelrelic",
    "convert",
    "glenda.bit",
    "glenda.png",
  );
  assert.deepEqual(summarise(readPng(project, "glenda.png")), glenda);
  const files = listing(join(project, "node_modules/pixelrelic"));
  for (const file of ["dist/pixelrelic.wasm", "dist/types/lib/index.d.ts", "site/index.html"]) {
    assert.ok(files.includes(file), file);
  }
});
