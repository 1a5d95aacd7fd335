// How the built package gets its wasm in a page, and shares the page's thread.

import assert from "node:assert/strict";
import { serveFolder } from "../../scripts/site/serve-folder.mjs";
import { greyPicfile, plan9, root } from "../support.mjs";
import { test } from "./harness/index.mjs";

const a = greyPicfile(3, 1, 9);

async function withPackage(embed, files) {
  const page = await embed("", { a, ...files }, { loadsElement: false, isCold: true });
  await page.evaluate(async () => {
    window.api = await import("/dist/index.js");
    window.tryDecode = async (name = "a") =>
      api.decode(await (await fetch(name)).blob()).then(({ width }) => width, String);
  });
  return page;
}
const wasmRequests = (page) =>
  page.fetched.filter((path) => /decoders|converter|writers|\.wasm/.test(path));

test("importing loads no wasm and starts no worker, and calls that start together load it once", async ({
  embed,
}) => {
  const page = await withPackage(embed);
  await page.evaluate(() => ticks(5));
  assert.deepEqual(wasmRequests(page), []);
  assert.deepEqual(await page.evaluate(() => Promise.all([tryDecode(), tryDecode()])), [3, 3]);
  assert.deepEqual([wasmRequests(page).length, page.workers().length], [1, 0]);
});

test("a load that failed is tried again", async ({ embed }) => {
  let failures = 1;
  const page = await withPackage(embed, {
    "decoders-*": (route) => (failures-- > 0 ? route.abort() : route.continue()),
  });
  assert.match(await page.evaluate(() => tryDecode()), /WebAssembly could not be loaded/);
  assert.equal(await page.evaluate(() => tryDecode()), 3);
});

test("if the converter fails to load, only converting fails", async ({ embed }) => {
  let failures = 1;
  const page = await withPackage(embed, {
    "converter-*": (route) => (failures-- > 0 ? route.abort() : route.continue()),
  });
  const tryConvert = (file) =>
    api.convert(Uint8Array.from(file), { format: "png" }).then(({ losses }) => losses, String);
  assert.match(await page.evaluate(tryConvert, [...a]), /WebAssembly could not be loaded/);
  assert.equal(await page.evaluate(() => tryDecode()), 3);
  assert.deepEqual(await page.evaluate(tryConvert, [...a]), []);
});

test("a chosen address is used instead, whatever its MIME type, and can be put right", async ({
  embed,
}) => {
  const page = await withPackage(embed);
  const outcomes = await page.evaluate(async () => {
    const outcomes = [(await fetch("dist/pixelrelic.wasm")).headers.get("content-type")];
    for (const address of ["missing.wasm", "index.html", "dist/pixelrelic.wasm", "late.wasm"]) {
      api.setWasmSource(address);
      outcomes.push(await tryDecode());
    }
    return outcomes.join("\n");
  });
  assert.match(
    outcomes,
    /^text\/plain\n.*missing.wasm was answered with HTTP 404\n.*could not be loaded.*\n3\n3$/,
  );
  assert.ok(!page.fetched.some((path) => /decoders|converter|late/.test(path)));
});

test("a service worker is told to use setWasmSource, which works there", async ({
  open,
  cleanup,
}) => {
  const script = `
    import { convert, decode, setWasmSource, toPng } from "/dist/index.js";
    onmessage = async ({ data, source }) => {
      const outcome = (file) => decode(file).then(({ width }) => width, String);
      const without = await outcome(data);
      setWasmSource("/dist/pixelrelic.wasm");
      const png = await toPng(await decode(data));
      const { bytes } = await convert(png, { format: "miff" });
      source.postMessage([without, await outcome(data), await outcome(bytes)]);
    };`;
  const server = await serveFolder(root, { pages: { "index.html": "", "worker.js": script } });
  cleanup.after(server.close);
  const page = await open({ url: server.resolvedUrls.local[0], serviceWorkers: "allow" });
  const [without, ...widths] = await page.evaluate(
    async (file) => {
      const { serviceWorker } = navigator;
      await serviceWorker.register("worker.js", { type: "module" });
      (await serviceWorker.ready).active.postMessage(Uint8Array.from(file));
      return new Promise((resolve) => (serviceWorker.onmessage = ({ data }) => resolve(data)));
    },
    [...a],
  );
  assert.match(without, /a service worker cannot import\(\) it: call setWasmSource/);
  assert.deepEqual(widths, [3, 3]);
});

test("a large decode lets the page's timers run between bands", async ({ embed }) => {
  const page = await withPackage(embed, {
    big: plan9("k1 0 0 8000 8000", Buffer.alloc(8_000_000)),
  });
  const turns = await page.evaluate(async () => {
    const seen = new Set();
    const progress = { done: 0 };
    // With this clock every step yields the thread, however fast the machine is.
    let now = 0;
    performance.now = () => (now += 10);
    const timer = setInterval(() => seen.add(progress.done));
    await api.decode(await fetch("big"), {
      onProgress: (done) => Object.assign(progress, { done }),
    });
    clearInterval(timer);
    return [...seen].filter((done) => done > 0 && done < 64_000_000).length;
  });
  assert.ok(turns > 0);
});
