import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { closeSync, openSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { readPixel } from "pixelrelic";
import { CLI } from "../cli/support.mjs";
import { makeTree, plan9 } from "../support.mjs";

const SIDE = 14_000;

test("a result of over 2 GiB is written, to a file and to standard output", async (t) => {
  const bits = Buffer.alloc((SIDE * SIDE) / 8).fill(1, (SIDE * SIDE) / 8 - 1);
  const frame = plan9(`k1 0 0 ${SIDE} ${SIDE}`, bits);
  const cwd = makeTree(t, ["in", Buffer.concat(Array(12).fill(frame))]);
  const out = join(cwd, "out.miff");
  const limits = { maxDecodedBytes: Infinity };
  for (const target of [out, "-"]) {
    const stdout = target === "-" ? openSync(out, "w") : "ignore";
    const flags = "--frame all --format miff --compression none --no-limits";
    const args = [CLI, "convert", "in", target, ...flags.split(" ")];
    execFileSync(process.execPath, args, { cwd, stdio: ["ignore", stdout, "inherit"] });
    if (target === "-") closeSync(stdout);
    assert.ok(statSync(out).size > 2 ** 31);
    const [last] = await readPixel(pathToFileURL(out), SIDE - 1, SIDE - 1, { frame: 11, limits });
    assert.ok(last.value > 0);
    rmSync(out);
  }
});
