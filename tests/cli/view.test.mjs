// The server behind `view`. The page is tested in tests/browser/hosting.test.mjs.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, symlinkSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { get } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { dotSubfont, greyPicfile, makeTree, plan9, root, seededBytes } from "../support.mjs";
import { firstLine, preload, run, start, UNIX_ONLY } from "./support.mjs";

const picture = greyPicfile(1, 1, 9);

/** Returns the status of a request. Unlike `fetch`, this does not normalise the path. */
async function statusOf({ hostname, port }, path, options) {
  const [response] = await once(get({ hostname, port, path, ...options }), "response");
  return response.resume().statusCode;
}

async function view(test, tree, ...args) {
  return new URL(await firstLine(start(test, tree, ["view", "--no-open", ...args]).stdout));
}

test("it serves the viewer and the pictures that were named, and nothing else", async (t) => {
  const tree = makeTree(t, ["in/d/a", picture], ["in/secret", "hello"], ["beside", picture]);
  const address = await view(t, tree, "in");
  const base = address.pathname;
  assert.match(address.href, /^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{24}\/$/);
  const handed = await (await fetch(new URL("files", address))).text();
  const part = '{"id":0,"path":"d/a","length":';
  assert.equal(
    handed,
    `{"count":1,"isWatching":false}\n${part}27}\n${picture}${part}0,"end":"whole"}\n`,
  );
  assert.equal(await statusOf(address, base), 200);

  const others = [
    "files/0",
    "files/../beside",
    "in/secret",
    "../package.json",
    "%2e%2e/package.json",
    "assets",
  ];
  for (const path of ["/", "/files", ...others.map((other) => base + other)]) {
    assert.equal(await statusOf(address, path), 404, path);
  }
  assert.equal(await statusOf(address, base, { headers: { host: "example.test" } }), 403);
  assert.equal(await statusOf(address, base, { method: "PUT" }), 405);
});

test("a font brings its subfonts, but no other file that it names", UNIX_ONLY, async (t) => {
  const names = ["own", "../lucida/far", "secret", "image", "link", "queue", "../../../outside"];
  const tree = makeTree(
    t,
    [
      "top/bit/pelm/x.font",
      `1 1\n${names.map((name, code) => `${code} ${code} ${name}\n`).join("")}`,
    ],
    ...["top/bit/pelm/own", "top/bit/pelm/unnamed", "top/bit/lucida/far.0", "outside"].map(
      (path) => [path, dotSubfont()],
    ),
    ["top/bit/pelm/secret", "hello"],
    ["top/bit/pelm/image", plan9("k8 0 0 1 1", [1])],
  );
  symlinkSync(join(tree, "outside"), join(tree, "top/bit/pelm/link"));
  execFileSync("mkfifo", [join(tree, "top/bit/pelm/queue")]);
  const address = await view(t, tree, "top/bit/pelm/x.font");
  const handed = await (await fetch(new URL("files", address))).text();
  const paths = new Set(handed.match(/(?<="path":")[^"]+/g));
  assert.deepEqual([...paths], ["bit/pelm/x.font", "bit/pelm/own", "bit/lucida/far.0"]);
});

test("view and --version do without what Node 20.0 lacks", async (t) => {
  const nodeFlags = preload(`
    import fs from "node:fs";
    import { syncBuiltinESMExports } from "node:module";
    const { readdirSync } = fs;
    fs.readdirSync = (path, options) => readdirSync(path, { ...options, recursive: false });
    syncBuiltinESMExports();`);
  const printed = (...args) => firstLine(start(t, root, args, { nodeFlags }).stdout);

  assert.match(await printed("--version"), /^\d+\.\d+\.\d+$/);
  const address = await printed("view", "--no-open");
  assert.equal((await fetch(new URL("samples/dusk.bit", address))).status, 200);
});

test("it fails clearly with nothing to show, or on a port that is taken", async (t) => {
  const tree = makeTree(t);
  const missing = run(tree, "view --no-open missing");
  assert.deepEqual([missing.status, missing.out], [1, ""]);
  assert.match(missing.err, /missing: no such file/);
  const { port } = await view(t, tree);
  assert.match(run(tree, `view --no-open --port ${port}`).err, /address already in use/);
});

test("it starts the browser, or says that it cannot", {
  skip: process.platform !== "linux",
}, async (t) => {
  const tree = makeTree(t, ["bin/xdg-open", '#!/bin/sh\necho "$1" > opened\n']);
  chmodSync(join(tree, "bin/xdg-open"), 0o755);
  execFileSync("mkfifo", [join(tree, "opened")]);
  const child = start(t, tree, ["view"], { env: { PATH: join(tree, "bin") } });
  const address = await firstLine(child.stdout);
  assert.equal(await readFile(join(tree, "opened"), "utf8"), `${address}\n`);

  let said = "";
  for await (const words of start(t, tree, ["view"], { env: { PATH: tree } }).stderr) {
    said += words;
    if (said.includes("browser")) break;
  }
  assert.match(said, /No browser could be started/);
});

test("it passes on a long pipe unchanged, to every page that asks", async (t) => {
  const piped = Buffer.from(new Uint8Array(5e6).map(seededBytes(1)));
  const child = start(t, root, ["view", "--no-open", "-"]);
  child.stdin.end(piped);
  const address = new URL("files", await firstLine(child.stdout));
  for (const _ of [1, 2]) {
    let rest = Buffer.from(await (await fetch(address)).arrayBuffer());
    const parts = [];
    while (rest.length > 0) {
      const start = rest.indexOf("\n") + 1;
      const { length = 0 } = JSON.parse(rest.subarray(0, start));
      parts.push(rest.subarray(start, start + length));
      rest = rest.subarray(start + length);
    }
    assert.ok(Buffer.concat(parts).equals(piped));
  }
});

test("a file that is named twice takes no other file's number", async (t) => {
  const tree = makeTree(t, ["d/a", picture], ["d/b", picture], ["d/c", picture]);
  const handed = await (await fetch(new URL("files", await view(t, tree, "d", "d/a")))).text();
  const ends = Array.from(handed.matchAll(/\{"id":(\d+),"path":"([^"]*)","length":0/g), (match) =>
    match.slice(1).join(" "),
  );
  assert.deepEqual(ends, ["0 a", "1 d/a", "2 d/b", "3 d/c"]);
});
