// Runs the examples in the docs against the tarball.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import * as esbuild from "esbuild";
import { decode } from "pixelrelic";
import sharp from "sharp";
import { which } from "../../scripts/shell.mjs";
import { STRICT } from "../../scripts/site/serve-folder.mjs";
import { pixelsOf } from "../browser/embedding.mjs";
import { test } from "../browser/harness/index.mjs";
import { shows } from "../browser/support.mjs";
import { firstLine, readPng, UNIX_ONLY } from "../cli/support.mjs";
import { deepGrey, dotSubfont, fixture, plan9, summarise } from "../support.mjs";
import { examples, openServed } from "./examples.mjs";
import { env, execute, glenda, installTarball } from "./project.mjs";

/** A render of 100 by 100 pixels, with `changes` added to some of them. */
const render = (changes = {}) =>
  deepGrey(
    100,
    100,
    Array.from({ length: 10_000 }, (_, at) => 6 * at + (changes[at] ?? 0)),
  );

/** The files that each guide starts from. */
const GUIDES = {
  "debugging.md": {
    "approved/sky.miff": render(),
    "approved/teapot.miff": render(),
    "renders/sky.miff": render({ 120: 100, 121: -200 }),
    "renders/teapot.miff": render({ 4012: 6554, 4013: 3000, 4014: 2000 }),
  },
  "archiving.md": {
    "archive/glenda.bit": fixture("plan9/b8g8r8-gradient-53x23-u.bit"),
    "archive/lost.bit": Buffer.alloc(100),
    "archive/notes.txt": "Not a picture.",
    "archive/pelm/latin1.9": dotSubfont(),
    "archive/pelm/unicode.9.font": "1 1\n0 0 latin1.9\n1 1 greek.9\n",
  },
};

let project;
let pipelineEnv;
test.beforeAll(() => {
  project = installTarball();
  const installed = join(project, "node_modules", "pixelrelic");
  // The reference pages use the samples, and the README uses the paths of a checkout.
  cpSync(join(installed, "site", "samples"), project, { recursive: true });
  for (const folder of ["dist", "site"])
    symlinkSync(join(installed, folder), join(project, folder), "junction");
  pipelineEnv = installStandIns();
});

async function showsGlenda(fixtures, body) {
  const pages = { "index.html": `<!doctype html><body>${body}` };
  const page = await openServed(fixtures, project, { headers: STRICT, pages });
  await page.locator("canvas").first().waitFor({ state: "attached" });
  await page.waitForFunction(() => document.querySelector("pixel-relic")?.complete ?? true);
  assert.deepEqual(summarise(await pixelsOf(page.locator("canvas"))), glenda);
}

async function showsText(fixtures, body) {
  const pages = {
    "index.html": `<!doctype html><body>${body}`,
    "pelm/unicode.9.font": [
      1,
      1,
      ...[..."Helo"].map((letter) => letter.charCodeAt(0)).map((code) => `${code} ${code} dot`),
    ].join("\n"),
    "pelm/dot": dotSubfont(3),
  };
  const page = await openServed(fixtures, project, { headers: STRICT, pages });
  const { width } = await page.locator("svg.flat").boundingBox();
  assert.equal(width, 3 * "Hello".length);
}

async function showsAtSize(fixtures, body, tag, size) {
  const page = await openServed(fixtures, project, {
    pages: { "index.html": `<!doctype html><body>${body}` },
  });
  assert.deepEqual(await page.locator(tag).evaluate(({ width, height }) => [width, height]), size);
}

function savesGlenda(code) {
  writeFileSync(join(project, "example.js"), code);
  const input = readFileSync(join(project, "glenda.bit"));
  spawnSync(process.execPath, ["example.js"], { cwd: project, input });
  assert.deepEqual(summarise(readPng(project, "frame-0.png")), glenda);
}

/** In the docs, `…` stands for any text. */
function pattern(expected) {
  const parts = expected
    .split("…")
    .map((part) => part.replace(/[^\w\s]/g, (mark) => (mark < "\x80" ? `\\${mark}` : mark)));
  return new RegExp(`^${parts.join("[^]*")}$`);
}

/** Returns what a command prints until it ends, or for a server until it says how to stop it. */
async function transcript(command, cwd) {
  const child = spawn("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env, detached: true });
  let printed = "";
  for await (const text of child.stdout) {
    printed += text;
    if (printed.endsWith("to stop.\n")) process.kill(-child.pid, "SIGKILL");
  }
  return printed;
}

/** Runs each command of a `console` example, and checks that it prints what the example shows. */
async function replay(session, cwd) {
  for (const [, command, expected] of session.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
    assert.match(await transcript(command, cwd), pattern(expected), command);
  }
}

/**
 * Writes stand-ins for two programs, and returns an environment that finds them. `ssh` runs its
 * command on this machine, and `magick` runs ImageMagick 6 if version 7 is not installed.
 */
function installStandIns() {
  const folder = join(project, "stand-ins");
  const addProgram = (name, script) =>
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  mkdirSync(folder, { recursive: true });
  addProgram("ssh", 'shift; exec "$@"');
  if (!which("magick")) addProgram("magick", 'exec convert "$@"');
  return { ...env, PATH: `${folder}${delimiter}${env.PATH}` };
}

function runPipeline(command) {
  const options = { cwd: project, env: pipelineEnv, encoding: "utf8" };
  const { status, stderr } = spawnSync("sh", ["-c", command], options);
  assert.equal(status, 0, stderr);
}

/** Runs a pipeline that ends in `pixelrelic view -`, and checks the summary that the viewer shows. */
async function viewerShows({ open, cleanup }, command, summary) {
  const options = { cwd: project, env: pipelineEnv, detached: true };
  const child = spawn("sh", ["-c", `${command.trim()} --no-open`], options);
  cleanup.after(() => process.kill(-child.pid, "SIGKILL"));
  await shows(await open({ url: await firstLine(child.stdout) }), ".summary", summary);
}

for (const page of ["README.md", "docs/api.md", "docs/converting.md", "docs/limits.md"]) {
  test(`the programs in ${page} print what their comments say`, () => {
    for (const code of examples(page, "js")) {
      if (code.includes("process.stdin")) {
        savesGlenda(code);
        continue;
      }
      writeFileSync(join(project, "example.js"), code);
      const expected = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`);
      assert.equal(execute(project, process.execPath, "example.js"), expected.join(""));
    }
  });
}

test("the README's page shows its sample", async ({ open, cleanup }) => {
  const pages = { "index.html": examples("README.md", "html")[0] };
  const page = await openServed({ open, cleanup }, project, { pages });
  await page.waitForFunction(() => document.querySelector("pixel-relic").naturalWidth === 320);
  await shows(page, ".zoom", "100%");
});

test("the pipelines in the README and debugging.md show their picture", async ({
  open,
  cleanup,
}) => {
  test.skip(UNIX_ONLY.skip);
  await viewerShows({ open, cleanup }, examples("README.md", "sh")[1], /^MIFF.* 280 × 184/);
  await viewerShows({ open, cleanup }, examples("docs/debugging.md", "sh")[0], /^MIFF.* 70 × 46/);
});

test("the recipes make a face, apply a mask and show a remote picture", async ({
  open,
  cleanup,
}) => {
  test.skip(UNIX_ONLY.skip);
  const [makeFace, applyMask, viewRemote] = examples("docs/recipes.md", "sh");
  const at = (name) => join(project, name);

  const create = { width: 90, height: 60, channels: 3, background: "teal" };
  await sharp({ create }).toFile(at("me.jpg"));
  runPipeline(makeFace);
  const { width, height, info } = await decode(at("face.bit"));
  assert.deepEqual([width, height, info.channels[0].kind], [48, 48, "index"]);

  writeFileSync(at("dir.bit"), plan9("b8g8r8 0 0 2 1", [255, 0, 0, 0, 0, 255]));
  writeFileSync(at("dir.mask"), plan9("k1 0 0 2 1", [0b1000_0000]));
  runPipeline(applyMask);
  const masked = readPng(project, "dir.png").data;
  assert.deepEqual([...masked.subarray(0, 4), masked[7]], [255, 0, 0, 255, 0]);

  cpSync(at("julia.miff"), at("out.miff"));
  await viewerShows({ open, cleanup }, viewRemote, /^MIFF.* 640 × 480/);
});

test("the examples in embedding.md show the picture", async ({ open, cleanup }) => {
  for (const html of examples("docs/embedding.md", "html"))
    await (html.includes(" text=") ? showsText : showsGlenda)({ open, cleanup }, html);
  for (const code of examples("docs/embedding.md", "js")) {
    // bundlers.test.mjs builds the worker with this file.
    if (code.includes("vite.config.js")) continue;
    const [, ownName] = code.match(/^\/\/ (\S+\.js)\n/) ?? [];
    const outfile = join(project, ownName ?? "example.js");
    await esbuild.build({
      stdin: { contents: code, resolveDir: project },
      bundle: true,
      format: "esm",
      outfile,
    });
    const script = '<script type="module" src="example.js"></script>';
    if (code.includes("new Image()")) await showsAtSize({ open, cleanup }, script, "img", [53, 23]);
    else if (!ownName) await showsGlenda({ open, cleanup }, script);
  }
});

test("cli.md and the README print what they show", async () => {
  test.skip(UNIX_ONLY.skip);
  for (const page of ["docs/cli.md", "README.md"])
    for (const session of examples(page, "console")) await replay(session, project);
});

for (const [page, files] of Object.entries(GUIDES)) {
  test(`${page} prints what it shows`, async () => {
    test.skip(UNIX_ONLY.skip);
    const folder = join(project, "guides", page);
    for (const [path, bytes] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    for (const session of examples(`docs/${page}`, "console")) await replay(session, folder);
  });
}

test("hosting.md gives a site that works, under its header too", async ({ open, cleanup }) => {
  test.skip(UNIX_ONLY.skip);
  const [commands] = examples("docs/hosting.md", "sh");
  assert.equal(
    spawnSync("sh", ["-ec", `${commands} cp glenda.bit public`], { cwd: project }).status,
    0,
  );
  const headers = Object.fromEntries([examples("docs/hosting.md", "http")[0].trim().split(": ")]);
  const page = await openServed(
    { open, cleanup },
    join(project, "public"),
    { headers },
    "relics/?url=../glenda.bit",
  );
  await shows(page, ".summary", /^Plan 9 image · 53 × 23/);

  const policy = await page.getAttribute("meta[http-equiv]", "content");
  assert.equal(policy, examples("docs/hosting.md", "text").at(-1).trim().replaceAll("\n", " "));
});
