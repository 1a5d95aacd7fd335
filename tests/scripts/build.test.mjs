// The build, in the environments that users bring.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { UNIX_ONLY } from "../cli/support.mjs";
import { makeTree, root } from "../support.mjs";

function runScript(script, env) {
  const options = { cwd: root, env: { ...process.env, ...env }, encoding: "utf8" };
  return spawnSync(process.execPath, ["--input-type=module", "-e", script], options);
}

test("the environment's flags for rustc do not reach the WebAssembly", () => {
  const script = `
    import { ensureWasmToolchain } from "./scripts/setup/rust.mjs";
    import { wasmCargo } from "./scripts/build/wasm.mjs";
    const build = ["build", "-p", "pixelrelic-decoders"];
    await wasmCargo(await ensureWasmToolchain(), build, "small");`;
  for (const name of ["RUSTFLAGS", "CARGO_ENCODED_RUSTFLAGS"]) {
    const { status, stderr } = runScript(script, { [name]: "--no-such-flag" });
    assert.equal(status, 0, stderr);
  }
});

test("sudo is run for our own commands, but during an install only printed", UNIX_ONLY, (t) => {
  const standIn = '#!/bin/sh\n: > "$0.ran"\n';
  const folder = makeTree(t, ["sudo", standIn], ["apt-get", standIn]);
  for (const name of ["sudo", "apt-get"]) chmodSync(join(folder, name), 0o755);
  const script = `
    import { aptInstall } from "./scripts/setup/apt.mjs";
    import { main } from "./scripts/shell.mjs";
    process.getuid = () => 1000;
    await main(() => aptInstall(["one", "two"]));`;
  const during = (event) => {
    const PATH = folder + delimiter + process.env.PATH;
    const { status, stderr } = runScript(script, { PATH, npm_lifecycle_event: event });
    return [status, stderr.trim().split("\n").at(-1).trim(), existsSync(join(folder, "sudo.ran"))];
  };
  assert.deepEqual(during("prepare"), [1, "sudo apt-get install one two", false]);
  assert.deepEqual(during("start"), [0, "", true]);
});

test("the converter's glue has all of the other modules' glue, and so can serve them", () => {
  const partsOf = (module) => {
    const glue = readFileSync(join(root, "www/lib/generated", module, "bindings_bg.js"), "utf8");
    return glue.match(/^(export )?(function|class) .*?^}/gms);
  };
  const converterParts = partsOf("converter");
  for (const module of ["decoders", "writers"]) {
    const parts = partsOf(module);
    assert.ok(parts.length > 10);
    assert.deepEqual(
      parts.filter((part) => !converterParts.includes(part)),
      [],
    );
  }
});
