// `pixelrelic/images`: links that open in the page's copy of the viewer.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { dotSubfont, greyPicfile } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";
import { SCRIPT, serveSite } from "./images-site.mjs";
import { shows } from "./support.mjs";

const META = '<meta name="pixelrelic-viewer" content="site/">';
const aPage = (_, response) =>
  response.writeHead(200, { "content-type": "text/html" }).end("<h1>Arrived</h1>");

const FILES = {
  glenda: greyPicfile(4, 2, 10),
  "a.font": Buffer.from("1 1\n0 0 dot\n"),
  dot: dotSubfont(),
  about: aPage,
};

test(
  "a link to a file without an ending opens in the viewer",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const site = await serveSite(cleanup, `${SCRIPT}${META}<a href="glenda"><b>Go</b></a>`, FILES);
    const page = await open({ url: site.url });
    await page.locator("a").click();
    await page.locator(".summary").waitFor();
    await shows(page, ".summary", /^picfile.* · 4 × 2/);
  },
);

test("a link to a font brings its subfonts", async ({ open, cleanup }) => {
  const site = await serveSite(cleanup, `${SCRIPT}${META}<a href="a.font">Go</a>`, FILES);
  const page = await open({ url: site.url });
  await page.locator("a").click();
  await eventually("the subfont's request", () => site.requested.includes("dot"));
  await page.locator(".specimen").first().waitFor();
});

test(
  "a link to a page without an ending leads to that page, and loads no decoders",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const site = await serveSite(cleanup, `${SCRIPT}${META}<a href="about#end">Go</a>`, FILES);
    const page = await open({ url: site.url });
    await page.locator("a").click();
    await page.locator("h1").waitFor();
    assert.equal(await page.evaluate(() => location.href), `${site.url}about#end`);
    assert.deepEqual(
      site.requested.filter((path) => /decod/.test(path)),
      [],
    );
  },
);

test("a compressed file of another kind does not open in the viewer", async ({ open, cleanup }) => {
  // The link itself is answered with a page, which is easier to see than a download.
  const notes = (request, response) =>
    request.headers["sec-fetch-dest"] === "document"
      ? aPage(request, response)
      : response.end(gzipSync("Notes"));
  const site = await serveSite(cleanup, `${SCRIPT}${META}<a href="notes.gz">Go</a>`, {
    "notes.gz": notes,
  });
  const page = await open({ url: site.url });
  await page.locator("a").click();
  await page.locator("h1").waitFor();
  assert.equal(await page.evaluate(() => location.href), `${site.url}notes.gz`);
});

test("the clicks that are left to the browser", async ({ open, cleanup }) => {
  const site = await serveSite(cleanup, SCRIPT + META, FILES);
  const page = await open({ url: site.url });
  const isTaken = (attributes, options = {}) =>
    page.evaluate(
      ([attributes, options]) => {
        document.body.insertAdjacentHTML("beforeend", `<a ${attributes}></a>`);
        // The script fetches a link that it handles. This stub records that, and never responds.
        let hasProbed = false;
        window.fetch = () => {
          hasProbed = true;
          return new Promise(() => {});
        };
        // Prevents navigation. The listener is added during the click, so it runs after the
        // script's.
        const stay = () =>
          addEventListener("click", (event) => event.preventDefault(), { once: true });
        document.addEventListener("click", stay, { once: true });
        const click = new MouseEvent("click", { bubbles: true, cancelable: true, ...options });
        if (options.isHandled) stay();
        document.body.lastChild.dispatchEvent(click);
        return hasProbed;
      },
      [attributes, options],
    );
  const taken = ["glenda", "latin1.7", "x.miff?v=2", "https://other.example/x.bit.gz"];
  for (const href of taken) assert.equal(await isTaken(`href="${href}"`), true, href);
  const left = [
    "#top",
    "a.html",
    "docs/",
    "x.tar.gz",
    "rio.c",
    "logout?now",
    "mailto:a@b.bit",
    "https://other.example/x",
  ];
  for (const href of left) assert.equal(await isTaken(`href="${href}"`), false, href);
  assert.equal(await isTaken('href="glenda" download'), false);
  assert.equal(await isTaken('href="glenda" contenteditable'), false);
  assert.equal(await isTaken('href="glenda"', { ctrlKey: true }), false);
  assert.equal(await isTaken('href="glenda"', { isHandled: true }), false);
  await page.evaluate(() => document.querySelector("meta[name]").remove());
  assert.equal(await isTaken('href="glenda"'), false, "the page names no viewer");
});
