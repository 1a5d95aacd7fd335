// Text from a file is displayed literally, and has no effect. Any request that it caused would fail
// a test.

import assert from "node:assert/strict";
import { unzipSync } from "fflate";
import { greyPicfile, miff, picfile } from "../support.mjs";
import { eventsOf } from "./embedding.mjs";
import { downloaded, test } from "./harness/index.mjs";
import { click, drop, listen, saved, shows, text } from "./support.mjs";

const MARKUP = `<img src=x onerror=alert(1)><b>'&amp;"../../up`;
const NASTY = `${MARKUP}\x1b\u202e`;
const SHOWN = `${MARKUP}␛‹U+202E›`;

const montage = (...tiles) =>
  miff(
    `columns=2 rows=1 montage=1x1+0+0 label={${NASTY}} comment={${NASTY}} __proto__={${NASTY}}
     <i>=1 profile-../../<b>.exe=1`,
    Buffer.from(`${tiles.join("\n")}\n\0pabcdef`),
  );

async function assertInert(page) {
  assert.equal(await page.locator("img[src=x], b, i").count(), 0);
}

async function assertShows(page, selector, expected) {
  const seen = await text(page, selector);
  assert.ok(seen.includes(expected), `${selector} shows ${seen}`);
  await assertInert(page);
}

/** Collects the requests for anything but the page's own code. */
function strayRequests(page) {
  const urls = [];
  page.context().on("request", (request) => {
    if (!/\/(assets|dist)\/.*\.(js|css)$/.test(request.url())) urls.push(request.url());
  });
  return urls;
}

test("in the viewer's name, title and every panel", async ({ page }) => {
  await drop(page, [NASTY, montage(NASTY, "__proto__")]);
  assert.equal(await text(page, ".path"), SHOWN);
  assert.equal(await page.title(), `${SHOWN} – pixelrelic`);
  for (const name of ["label", "comment", "__proto__"]) {
    await assertShows(page, ".fields", `${name} ${SHOWN}`);
  }
  await click(page, "Tiles", "tab");
  await assertShows(page, ".rows", `${SHOWN} 1 × 1 at 0, 0 __proto__`);
  await click(page, "Profiles", "tab");
  await assertShows(page, ".profiles", "../../<b>.exe");

  await drop(page, ["history", picfile("dump", `WINDOW=0 0 1 1\nCOMMAND=${NASTY}`, [0])]);
  await click(page, "History", "tab");
  await assertShows(page, "[role=tabpanel]", SHOWN);
  await drop(page, ["channel", picfile("dump", "WINDOW=0 0 1 1\nCHAN=m\u202e", [0, 0])]);
  assert.match(await page.textContent("main"), /gray, ‹U\+202E›/);
  assert.doesNotMatch(await page.textContent("main"), /\p{Bidi_Control}/u);
  await drop(page, ["bad", picfile("<img src=x><b>", "WINDOW=0 0 1 1", [0])]);
  await assertShows(page, ".notices", '"<img src=x><b>" is not supported');
});

test("in the JSON that is copied", async ({ open }) => {
  const page = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  await drop(page, ["a", montage("one", "two")]);
  await page.getByRole("button", { name: /JSON/ }).click();
  const json = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(JSON.parse(json).frame.fields.find(({ name }) => name === "__proto__").value, NASTY);
  assert.doesNotMatch(json, /\p{Bidi_Control}/u);
});

test("in the element's inspector and its alternative text", async ({ embed }) => {
  const html = '<pixel-relic src="a" inspector></pixel-relic><pixel-relic src="b" controls>';
  const b = picfile("<img src=x><b>", "WINDOW=0 0 1 1", [0]);
  const page = await embed(html, { a: montage(NASTY, "two"), b });
  assert.match((await eventsOf(page, 2)).join(), /error: .*"<img src=x><b>"/);
  await shows(page, ".fields", /__proto__/);
  await assertShows(page, ".fields", `__proto__ ${SHOWN}`);
  assert.deepEqual(page.fetched.filter((path) => !path.endsWith(".js")).sort(), ["/a", "/b"]);
});

test("in the names of downloads and of a zip's entries", async ({ page }) => {
  const names = ["../../up", "/root", "..\\back", "..", "__proto__", "nul.pic", "a\n\u202egnp.exe"];
  await drop(page, ...names.map((name) => [name, greyPicfile(1, 1, 0)]));
  await shows(page, ".gallery output", `${names.length} files`);
  const zip = await saved(page, /^Save 7/);
  const paths = Object.keys(unzipSync(zip.bytes));
  assert.deepEqual([paths.length, paths.at(-1)], [names.length + 1, "manifest.json"]);
  assert.ok(paths.includes("__proto__.png"));
  for (const part of paths.flatMap((path) => path.split("/"))) {
    assert.match(part, /^(?!nul\.)\w[\w.]*$/);
  }

  await drop(page, [`../${NASTY}`, montage("one", "two")]);
  await click(page, "Profiles", "tab");
  const profile = await downloaded(page, () => page.getByText("Download").click());
  const png = await saved(page, "Save as PNG");
  assert.match(profile.name, /^_[\w .=()'&;]+\.bin$/);
  assert.match(png.name, /^_[\w .=()'&;]+\.png$/);
});

test("neither a font's subfonts nor a montage's tiles are ever fetched", async ({
  open,
  cleanup,
}) => {
  const asked = [];
  const origin = await listen(cleanup, ({ url }, response) => {
    asked.push(url);
    const font = `9 7\n0 1 near\n2 3 ../up\n4 5 /top\n6 7 ${origin}/far\n8 9 __proto__\n`;
    response.setHeader("Access-Control-Allow-Origin", "*");
    response.end(url.endsWith(".font") ? font : montage("near", `${origin}/far`));
  });
  const page = await open({ allowed: origin });
  const site = page.url();
  await page.goto(`${site}?url=${origin}/fonts/a.font`);
  await shows(page, ".notices", /5 subfonts missing: near, \.\.\/up, \/top, http.*far, __proto__/);
  const stray = strayRequests(page);
  await click(page, "Subfonts", "tab");
  assert.deepEqual(stray, []);

  await page.goto(`${site}?url=${origin}/sheet`);
  await click(page, "Tiles", "tab");
  stray.length = 0;
  for (const name of [/^near/, /far/]) await page.getByRole("button", { name }).click();
  assert.deepEqual([asked, stray], [["/fonts/a.font", "/sheet"], []]);
});
