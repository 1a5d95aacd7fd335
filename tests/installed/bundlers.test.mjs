// One small app, run from the tarball in each environment, with no setting for the package's sake.

import assert from "node:assert/strict";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import * as esbuild from "esbuild";
import * as vite from "vite";
import webpack from "webpack";
import { BUDGETS } from "../../benches/downloads.mjs";
import { pack } from "../../scripts/build/pack-wasm.mjs";
import { LOOPBACK, STRICT, serveFolder } from "../../scripts/site/serve-folder.mjs";
import { pixelsOf } from "../browser/embedding.mjs";
import { test } from "../browser/harness/index.mjs";
import { listen, shows } from "../browser/support.mjs";
import { importedWorkerEntries } from "../chunks.mjs";
import { summarise } from "../support.mjs";
import { examples } from "./examples.mjs";
import { addPictures, execute, glenda, installTarball } from "./project.mjs";

const WITH_BLOB_IMAGES = {
  "content-security-policy": `${STRICT["content-security-policy"]}; img-src 'self' blob:`,
};

let project;
test.beforeAll(() => {
  project = installTarball();
});

const at = (...path) => join(project, ...path);

async function checkPage({ open, cleanup }, server) {
  cleanup.after(() => server.close());
  const page = await open({ url: server.resolvedUrls.local[0] });
  await page.waitForFunction(() => document.querySelector("#plain")?.complete);
  for (const canvas of ["#page", "#worker", "#plain canvas"]) {
    assert.deepEqual(summarise(await pixelsOf(page.locator(canvas))), glenda, canvas);
  }
  await shows(page, ".summary", /^Plan 9 image · 53 × 23/);
  await shows(page, ".zoom", "600%");
  await page.waitForFunction(() => document.images[0].naturalWidth === 53);
}

async function checkBuild({ open, cleanup }, folder) {
  addPictures(at(folder));
  cpSync(at("index.html"), at(folder, "index.html"), { force: false });
  await checkPage({ open, cleanup }, await serveFolder(at(folder), { headers: WITH_BLOB_IMAGES }));
}

function checkServer(script) {
  const { element, ...picture } = JSON.parse(execute(project, process.execPath, script));
  assert.deepEqual([summarise(picture), element], [glenda, "function"]);
}

test("Node", () => checkServer("server.js"));

test("a plain page, under a sub-path", async ({ open, cleanup }) => {
  const withPaths = (name) =>
    readFileSync(at(name), "utf8")
      .replace('"pixelrelic"', '"./node_modules/pixelrelic/dist/index.js"')
      .replace(/"pixelrelic\/(\w+)"/g, '"./node_modules/pixelrelic/dist/$1.js"');
  const pages = { "main.js": withPaths("main.js"), "worker.js": withPaths("worker.js") };
  await checkPage(
    { open, cleanup },
    await serveFolder(project, { base: "/a/b/", headers: WITH_BLOB_IMAGES, pages }),
  );
});

test("Vite's development server", async ({ open, cleanup }) => {
  const server = await vite.createServer({ root: project, logLevel: "error", server: LOOPBACK });
  await checkPage({ open, cleanup }, await server.listen());
});

test("Vite's build", async ({ open, cleanup }) => {
  // The development server has left this process in its own mode.
  process.env.NODE_ENV = "production";
  await vite.build({ root: project, logLevel: "error", build: { outDir: "vite" } });
  await checkBuild({ open, cleanup }, "vite");
});

test("the manual's worker recipe downloads only the decoders under Vite, and passes a code on", async ({
  open,
  cleanup,
}) => {
  const recipe = (text) => examples("docs/embedding.md", "js").find((code) => code.includes(text));
  mkdirSync(at("recipe"));
  writeFileSync(at("recipe", "index.html"), '<script type="module" src="main.js"></script>');
  writeFileSync(at("recipe", "main.js"), recipe("new Worker"));
  for (const name of ["decoder.js", "vite.config.js"])
    writeFileSync(at("recipe", name), recipe(`// ${name}`));
  process.env.NODE_ENV = "production";
  await vite.build({ root: at("recipe"), logLevel: "error" });

  // The server counts, since it sees the worker's requests too.
  let downloaded = 0;
  let picture = readFileSync(at("glenda.bit"));
  const origin = await listen(cleanup, ({ url }, response) => {
    if (!url.endsWith(".js"))
      return response.end(url === "/" ? readFileSync(at("recipe/dist/index.html")) : picture);
    const script = readFileSync(at("recipe/dist", url));
    downloaded += gzipSync(script).length;
    response.writeHead(200, { "content-type": "text/javascript" }).end(script);
  });
  const page = await open({ url: `${origin}/` });
  assert.deepEqual(summarise(await pixelsOf(page.locator("canvas"))), glenda);
  assert.ok(
    downloaded > BUDGETS.decoding / 2 && downloaded <= BUDGETS.decoding,
    `${downloaded} bytes`,
  );

  picture = "Some text.";
  await page.reload();
  await shows(page, "body", "Not a picture.");
});

test("no lazy chunk imports a user's worker, which WebKit would evaluate a second time", async () => {
  const worker = 'import * as api from "pixelrelic"; self.api = api;';
  const page = 'new Worker(new URL("./all-worker.js", import.meta.url), { type: "module" });';
  writeFileSync(at("all-worker.js"), worker);
  writeFileSync(at("all.js"), page);
  const build = { outDir: "vite-worker", rolldownOptions: { input: at("all.js") } };
  await vite.build({ root: project, logLevel: "error", build, worker: { format: "es" } });
  assert.deepEqual(importedWorkerEntries(at("vite-worker", "assets")), []);
});

test("Vite's build for a server, with the package bundled", async () => {
  const build = { outDir: "vite-ssr", ssr: "server.js" };
  await vite.build({ root: project, logLevel: "error", build, ssr: { noExternal: true } });
  checkServer("vite-ssr/server.js");
});

test("webpack", async ({ open, cleanup }) => {
  const output = { path: at("webpack") };
  const stats = await promisify(webpack)({
    mode: "production",
    context: project,
    entry: "./main.js",
    output,
  });
  const { errors, warnings } = stats.toJson();
  const unexpected = warnings.filter(({ message }) => !/size limit|performance/.test(message));
  assert.deepEqual([errors, unexpected], [[], []]);
  await checkBuild({ open, cleanup }, "webpack");
});

for (const splitting of [false, true]) {
  test(`esbuild, ${splitting ? "with" : "without"} splitting`, async ({ open, cleanup }) => {
    const outdir = `esbuild-${splitting}`;
    const entryPoints = ["main.js", "worker.js"];
    const options = { absWorkingDir: project, bundle: true, minify: true, format: "esm" };
    const { warnings } = await esbuild.build({ ...options, entryPoints, outdir, splitting });
    assert.deepEqual(warnings, []);
    await checkBuild({ open, cleanup }, outdir);
  });
}

test("only a bundle that writes has the writers", async () => {
  const hasWriters = async (name) => {
    const stdin = { contents: `export { ${name} } from "pixelrelic"`, resolveDir: project };
    const { outputFiles } = await esbuild.build({
      stdin,
      bundle: true,
      format: "esm",
      write: false,
    });
    return outputFiles[0].text.includes(writers);
  };
  const { base64: writers } = await pack(
    readFileSync(at("node_modules/pixelrelic/dist/writers.wasm")),
  );
  assert.deepEqual([await hasWriters("decode"), await hasWriters("encode")], [false, true]);
});

test("esbuild for Node, as CommonJS", async () => {
  const options = { absWorkingDir: project, bundle: true, platform: "node" };
  await esbuild.build({ ...options, entryPoints: ["server.js"], outfile: "server.cjs" });
  checkServer("server.cjs");
});

test("require in Node", () => {
  writeFileSync(at("old.cjs"), 'console.log(typeof require("pixelrelic").decode)');
  assert.equal(execute(project, process.execPath, "old.cjs"), "function\n");
});
