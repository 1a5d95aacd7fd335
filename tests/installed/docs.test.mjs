// Runs the examples in the docs against the tarball.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as esbuild from "esbuild";
import { STRICT } from "../../scripts/site/serve-folder.mjs";
import { pixelsOf } from "../browser/embedding.mjs";
import { test } from "../browser/harness/index.mjs";
import { shows } from "../browser/support.mjs";
import { readPng, UNIX_ONLY } from "../cli/support.mjs";
import { deepGrey, dotSubfont, fixture, summarise } from "../support.mjs";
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
  "checking-renders.md": {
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
test.beforeAll(() => {
  project = installTarball();
});

async function showsGlenda(fixtures, body) {
  const pages = { "index.html": `<!doctype html><body>${body}` };
  const page = await openServed(fixtures, project, { headers: STRICT, pages });
  await page.locator("canvas").first().waitFor({ state: "attached" });
  await page.waitForFunction(() => document.querySelector("pixel-relic")?.complete ?? true);
  if (await page.locator("[controls]").count()) return shows(page, ".zoom", "600%");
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

/** What a command prints until it ends, or for a server until it says how to stop it. */
async function transcript(command, cwd) {
  const child = spawn("sh", ["-c", `exec 2>&1; ${command}`], { cwd, env, detached: true });
  let printed = "";
  for await (const text of child.stdout) {
    printed += text;
    if (printed.endsWith("to stop.\n")) process.kill(-child.pid, "SIGKILL");
  }
  return printed;
}

async function replay(session, cwd) {
  for (const [, command, expected] of session.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
    assert.match(await transcript(command, cwd), pattern(expected), command);
  }
}

test("api.md, writing.md and converting.md print what their comments say", () => {
  for (const code of ["docs/api.md", "docs/writing.md", "docs/converting.md"].flatMap((page) =>
    examples(page, "js"),
  )) {
    writeFileSync(join(project, "example.js"), code);
    const expected = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => `${line}\n`);
    assert.equal(execute(project, process.execPath, "example.js"), expected.join(""));
  }
});

test("embedding.md and the README show the picture", async ({ open, cleanup }) => {
  for (const html of examples("docs/embedding.md", "html"))
    await (html.includes(" text=") ? showsText : showsGlenda)({ open, cleanup }, html);
  for (const code of ["docs/embedding.md", "README.md"].flatMap((page) => examples(page, "js"))) {
    // bundlers.test.mjs builds the worker with this file.
    if (code.includes("vite.config.js")) continue;
    if (code.includes("process.stdin")) {
      savesGlenda(code);
      continue;
    }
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
    else if (code.includes("thumbnail"))
      await showsAtSize({ open, cleanup }, script, "canvas", [32, 14]);
    else if (!ownName) await showsGlenda({ open, cleanup }, script);
  }
});

test("cli.md and the README print what they show", async () => {
  test.skip(UNIX_ONLY.skip);
  for (const session of ["docs/cli.md", "README.md"].flatMap((page) => examples(page, "console"))) {
    rmSync(join(project, "glenda.png"), { force: true });
    await replay(session, project);
  }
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
  assert.equal(policy, examples("docs/hosting.md", "text")[0].trim().replaceAll("\n", " "));
});
