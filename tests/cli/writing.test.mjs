// What `convert` writes to the disk, and what it prints while it works.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, readFileSync, statSync, symlinkSync, watch } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { fixture, greyPicfile, makeTree, miff, plan9 } from "../support.mjs";
import { CLI, listing, preload, readPng, redsOf, run, start, UNIX_ONLY } from "./support.mjs";

const grey = (level) => greyPicfile(1, 1, level);

test("a file is replaced only with --force, and only by a whole one", (t) => {
  const tree = makeTree(t, ["in", grey(1)], ["cut", grey(1).subarray(0, -1)], ["out.png", "mine"]);
  const { status, err } = run(tree, "convert in out.png");
  assert.deepEqual([status, err], [1, "pixelrelic: in: out.png exists; --force replaces it\n"]);
  assert.equal(run(tree, "convert cut out.png --force").status, 1);
  assert.equal(readFileSync(join(tree, "out.png"), "utf8"), "mine");
  assert.equal(run(tree, "convert in out.png -f").status, 0);
  assert.deepEqual([redsOf(tree, "out.png"), listing(tree)], [[1], ["cut", "in", "out.png"]]);
});

test("even with --force, one result does not replace another, nor its own input", (t) => {
  const reel = Buffer.concat([plan9("k8 0 0 1 1", [1]), plan9("k8 0 0 1 1", [2])]);
  const tree = makeTree(t, ["a", reel], ["a-0", grey(2)], ["odd.png", grey(3)]);
  const { err } = run(tree, "convert a a-0 out --frame all --force");
  assert.match(err, /a-0: .* was just written from another/);
  assert.deepEqual(redsOf(tree, "out/a-0.png"), [1]);
  assert.match(run(tree, "convert odd.png ./odd.png --force").err, /is one of the inputs/);
  assert.deepEqual(readFileSync(join(tree, "odd.png")), grey(3));
});

test("where every inode is 0, files are still told apart", (t) => {
  const webdav = preload(`
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    for (const name of ["statSync", "lstatSync"]) {
      const stat = fs[name];
      fs[name] = (path, options) => {
        const stats = stat(path, options);
        return stats && Object.assign(stats, { ino: options?.bigint ? 0n : 0 });
      };
    }
    syncBuiltinESMExports();`);
  const old = ["a", "b"].map((name) => [`out/${name}.png`, "old"]);
  const tree = makeTree(t, ["a", grey(1)], ["b", grey(2)], ["odd.png", grey(3)], ...old);
  const convert = (args) => run(tree, `convert ${args} --force`, "", webdav);
  assert.equal(convert("a b out").status, 0);
  assert.deepEqual([redsOf(tree, "out/a.png"), redsOf(tree, "out/b.png")], [[1], [2]]);
  assert.match(convert("odd.png out/../odd.png").err, /is one of the inputs/);
});

test("a private file that is replaced stays private", UNIX_ONLY, (t) => {
  const tree = makeTree(t, ["in", grey(1)], ["out.png", ""]);
  chmodSync(join(tree, "out.png"), 0o600);
  run(tree, "convert in out.png --force");
  assert.deepEqual(
    [redsOf(tree, "out.png"), statSync(join(tree, "out.png")).mode & 0o777],
    [[1], 0o600],
  );
});

test("nothing is written through a link", UNIX_ONLY, (t) => {
  const tree = makeTree(t, ["in", grey(1)]);
  symlinkSync("elsewhere", join(tree, "out.png"));
  assert.match(run(tree, "convert in out.png").err, /exists/);
  run(tree, "convert in out.png --force");
  assert.deepEqual(listing(tree), ["in", "out.png"]);
});

test("a write that fails halfway leaves nothing", UNIX_ONLY, (t) => {
  const tree = makeTree(t, ["in", fixture("miff/im6-rgba16-zip.miff")]);
  const script = 'ulimit -f 1; trap "" XFSZ; exec "$0" "$1" convert in out.png';
  const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, CLI], { cwd: tree });
  assert.match(`${stderr}`, /out.png cannot be written: file too large/);
  assert.deepEqual([status, listing(tree)], [1, ["in"]]);
});

test("standard output that is cut short is a failure", UNIX_ONLY, (t) => {
  const tree = makeTree(t, ["in", fixture("miff/im6-rgba16-zip.miff")]);
  for (const command of ["convert in -", "info in"]) {
    const script = `ulimit -f 1; exec "$0" "$1" ${command} > out`;
    const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, CLI], {
      cwd: tree,
    });
    assert.equal(status, 1, command);
    assert.match(`${stderr}`, /standard output: file too large/);
  }
});

test("a batch goes on when nobody reads its messages", async (t) => {
  const lossy = miff("columns=1 rows=1 compression=JPEG", [1, 2, 3]);
  const tree = makeTree(t, ...Array.from({ length: 60 }, (_, index) => [`in/${index}`, lossy]));
  const child = start(t, tree, ["convert", "in", "out"]);
  child.stderr.destroy();
  assert.deepEqual(await once(child, "exit"), [0, null]);
  assert.equal(listing(join(tree, "out")).length, 60);
});

test("a pipe that is named as the output is written to", UNIX_ONLY, (t) => {
  const tree = makeTree(t, ["in", grey(1)]);
  const script = '"$0" "$1" convert in >(cat) --format png';
  const { status, stdout } = spawnSync("bash", ["-c", script, process.execPath, CLI], {
    cwd: tree,
  });
  assert.deepEqual([status, stdout], [0, run(tree, "convert in -").bytes]);
  assert.equal(run(tree, "convert in /dev/null --format png --frame all").status, 2);
});

test("a .. after a link leads where the system says", UNIX_ONLY, (t) => {
  const tree = makeTree(t, ["in", grey(1)], ["far/in", grey(2)], ["far/inner/note", ""]);
  symlinkSync("far/inner", join(tree, "link"));
  assert.equal(run(tree, "convert ./link/../in link/../out/").status, 0);
  assert.deepEqual(redsOf(tree, "far/out/in.png"), [2]);
});

test("a file in a folder that cannot be read counts as failed", (t) => {
  const locked = preload(`
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    const { openSync } = fs;
    fs.openSync = (path, ...rest) => {
      if (String(path).endsWith("locked")) throw new Error("permission denied");
      return openSync(path, ...rest);
    };
    syncBuiltinESMExports();`);
  const tree = makeTree(t, ["in/a", grey(1)], ["in/locked", grey(2)]);
  const { status, err } = run(tree, "convert in out", "", locked);
  assert.equal(status, 1);
  assert.match(err, /^Converted 1 file; 1 file failed\.$/m);
});

test("on Windows, patterns are expanded, and a folder that exists is not made again", (t) => {
  const windows = preload(`
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    Object.defineProperty(process, "platform", { value: "win32" });
    fs.mkdirSync = () => { throw new Error("operation not permitted"); };
    syncBuiltinESMExports();`);
  const inputs = ["a.pic", "(b).PIC", "c.pict"].map((name) => [`in/${name}`, grey(1)]);
  const tree = makeTree(t, ...inputs, ["out/note", ""]);
  assert.equal(run(tree, "convert in/*.p?c -o out", "", windows).status, 0);
  assert.deepEqual(listing(join(tree, "out")), ["(b).png", "a.png", "note"]);
  assert.match(run(tree, "info in/*.bit", "", windows).err, /\*\.bit: no such file/);
});

for (const signal of ["SIGINT", "SIGHUP"]) {
  test(`${signal} leaves only whole files`, UNIX_ONLY, async (t) => {
    const inputs = Array.from({ length: 2000 }, (_, index) => [`in/${index}`, grey(9)]);
    const tree = makeTree(t, ...inputs, ["out/first.txt", ""]);
    const child = start(t, tree, ["convert", "in", "out"]);
    const watcher = watch(join(tree, "out"));
    await once(watcher, "change");
    child.kill(signal);
    watcher.close();
    assert.deepEqual(await once(child, "exit"), [null, signal]);
    const written = listing(join(tree, "out")).filter((name) => name !== "first.txt");
    assert.ok(written.length > 0 && written.length < inputs.length);
    for (const name of written) assert.equal(readPng(tree, "out", name).width, 1);
  });
}

test("a slow batch shows progress: in lines for a log, and in place on a terminal", async (t) => {
  const tree = makeTree(t, ["a", grey(1)], ["b", grey(2)]);
  const slowClock = "let now = 0; performance.now = () => (now += 6000);";
  const told = (code, out) =>
    text(
      start(t, tree, ["convert", "a", "b", out], {
        nodeFlags: preload(code),
        env: { TERM: "xterm" },
      }).stderr,
    );
  assert.match(await told(slowClock, "log"), /^\[2\/2\] b$/m);
  const live = await told(`${slowClock} process.stderr.isTTY = true;`, "live");
  assert.ok(live.includes("\r\x1b[K[2/2] b"));
  assert.ok(live.endsWith("\r\x1b[KConverted 2 files.\n"));
});

test("a PNG is not printed to a terminal", async (t) => {
  const nodeFlags = preload("process.stdout.isTTY = true");
  const child = start(t, makeTree(t, ["a", grey(1)]), ["convert", "a", "-"], { nodeFlags });
  assert.match(await text(child.stderr), /cannot be written to a terminal/);
});
