// `pixelrelic/images`: plain <img> elements.

import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { PNG } from "pngjs";
import { expectedFrames, fixture, greyPicfile, plan9, summarise } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { reel } from "./embedding.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";
import { hasWidth, isHeld, pixelsOfImage, SCRIPT, serveSite } from "./images-site.mjs";
import { listen } from "./support.mjs";

const narrow = greyPicfile(4, 2, 10);
const wide = greyPicfile(6, 3, 200);
const png = PNG.sync.write(new PNG({ width: 9, height: 1 }));

const count = (list, item) => list.filter((one) => one === item).length;
const add = (page, html) =>
  page.evaluate((html) => document.body.insertAdjacentHTML("beforeend", html), html);

test(
  "an <img> shows each format by its content, and keeps its src",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const names = [
      "plan9/r8g8b8-gradient-68x41-at3_0-z.bit",
      "plan9-text/face-2bit.txt",
      "picfile/runcode-negative-window.pic",
      "miff/im7-rgb8-zip.miff",
    ];
    const files = Object.fromEntries(names.map((name, index) => [`f${index}`, fixture(name)]));
    files["packed.png"] = gzipSync(narrow);
    const images = Object.keys(files).map((name) => `<img id="${name}" src="${name}" alt="A">`);
    const site = await serveSite(cleanup, SCRIPT + images.join(""), files);
    const page = await open({ url: site.url });
    for (const [index, name] of names.entries()) {
      const [expected] = expectedFrames(name);
      await hasWidth(page, `f${index}`, expected.width);
      assert.deepEqual(summarise(await pixelsOfImage(page, `f${index}`)), expected, name);
    }
    await hasWidth(page, "packed.png", 4);
    const sources = await page.evaluate(() => [byId("f0").src, byId("f0").getAttribute("src")]);
    assert.deepEqual(sources, [`${site.url}f0`, "f0"]);
    assert.deepEqual(await page.evaluate(() => warned), []);
    assert.deepEqual(
      site.requested.filter((path) => /converter/.test(path)),
      [],
    );
  },
);

test(
  "it mends an image that failed before the script came, and one that is added later",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const site = await serveSite(cleanup, '<img id="early" src="narrow">', { narrow, wide });
    const page = await open({ url: site.url });
    await page.waitForFunction(() => events.includes("early error"));
    await page.evaluate(() => import("/dist/images.js").then(() => {}));
    await hasWidth(page, "early", 4);

    await add(page, '<p><img id="late" src="wide"></p>');
    await hasWidth(page, "late", 6);
    // This image fails while it is detached from the page, where no listener receives its error.
    await page.evaluate(async () => {
      const image = Object.assign(new Image(), { id: "made", src: "narrow" });
      await image.decode().catch(() => {});
      document.body.append(image);
    });
    await hasWidth(page, "made", 4);
  },
);

test(
  "a changed src is followed, and each PNG is freed when it is no longer shown",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const body = `${SCRIPT}<p id="holder"><img id="a" src="narrow"></p>`;
    const site = await serveSite(cleanup, body, { narrow, wide, png });
    const page = await open({ url: site.url });
    const pngAddress = () => page.evaluate(() => byId("a").currentSrc);
    await hasWidth(page, "a", 4);
    for (const [src, width] of [
      ["wide", 6],
      ["png", 9],
    ]) {
      const before = await pngAddress();
      assert.equal(await isHeld(page, before), true);
      await page.evaluate((src) => byId("a").setAttribute("src", src), src);
      await hasWidth(page, "a", width);
      assert.equal(await isHeld(page, before), false);
    }
    assert.equal(await page.getAttribute("#a", "srcset"), null);

    await page.evaluate(() => byId("a").setAttribute("src", "narrow"));
    await hasWidth(page, "a", 4);
    const last = await pngAddress();
    await page.evaluate(() => document.body.prepend(byId("holder")));
    assert.equal(await isHeld(page, last), true, "a move keeps the PNG");
    await page.evaluate(() => byId("holder").remove());
    assert.equal(await isHeld(page, last), false);
  },
);

test(
  "an image that is put back, or copied as HTML, gets a PNG of its own",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const site = await serveSite(cleanup, `${SCRIPT}<img id="a" src="narrow">`, { narrow, png });
    const page = await open({ url: site.url });
    await hasWidth(page, "a", 4);
    const first = await page.evaluate(() => byId("a").srcset);
    await page.evaluate(() => {
      window.kept = byId("a");
      kept.remove();
    });
    const html = await page.evaluate(() => kept.outerHTML);
    await add(page, html.replace('id="a"', 'id="copy"'));
    await add(page, html.replace('id="a"', 'id="other"').replace('"narrow"', '"png"'));
    await page.evaluate(() => document.body.append(kept));
    for (const id of ["a", "copy"]) {
      await page.waitForFunction(([id, first]) => byId(id).srcset !== first, [id, first]);
      await hasWidth(page, id, 4);
    }
    await hasWidth(page, "other", 9);
  },
);

test("an image gets a new PNG if the page removes its srcset, as a DOM diff does", async ({
  open,
  cleanup,
}) => {
  const site = await serveSite(cleanup, `${SCRIPT}<img id="a" src="narrow">`, { narrow });
  const page = await open({ url: site.url });
  await hasWidth(page, "a", 4);
  const first = await page.evaluate(() => byId("a").currentSrc);
  await page.evaluate(() => byId("a").removeAttribute("srcset"));
  await page.waitForFunction(() => byId("a").srcset);
  await hasWidth(page, "a", 4);
  assert.equal(await isHeld(page, first), false);
});

test("a slow file does not replace the src that was set after it", async ({ open, cleanup }) => {
  let cancelled = false;
  const slow = (request, response) => {
    if (request.headers["sec-fetch-dest"] === "image") return response.end(narrow);
    response.on("close", () => {
      cancelled = true;
    });
    response.write(narrow);
  };
  const site = await serveSite(cleanup, `${SCRIPT}<img id="a" src="slow">`, { slow, wide });
  const page = await open({ url: site.url });
  await eventually("the script's request", () => count(site.requested, "slow") === 2);
  await page.evaluate(() => byId("a").setAttribute("src", "wide"));
  await hasWidth(page, "a", 6);
  await eventually("the download to be cancelled", () => cancelled);
});

test("a lazy image is not fetched until it is near", MAIN_PATH, async ({ open, cleanup }) => {
  const body = `<img id="top" src="wide"><p><svg height="20000"></svg></p>
    <img id="lazy" loading="lazy" src="narrow" width="9" height="9">${SCRIPT}`;
  const site = await serveSite(cleanup, body, { narrow, wide });
  const page = await open({ url: site.url });
  await hasWidth(page, "top", 6);
  assert.equal(count(site.requested, "narrow"), 0);
  await page.evaluate(() => byId("lazy").scrollIntoView());
  await hasWidth(page, "lazy", 4);
});

test(
  "other images are left alone, are asked for once more at most, and load no decoders",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const foreignRequests = [];
    const foreign = await listen(cleanup, ({ url }, response) => {
      foreignRequests.push(url);
      response.end(narrow);
    });
    const files = {
      png,
      narrow,
      broken: png.subarray(0, 20),
      page: Buffer.from("<!doctype html><p>id=ImageMagick 0x1234"),
      prose: Buffer.from("Not found. ".repeat(1000)),
    };
    const sources = ["png", "broken", "page", "prose", "missing", `${foreign}/closed`];
    const images = sources.map((src, index) => `<img id="i${index}" src="${src}">`).join("");
    const body = `${SCRIPT}${images}<img id="set" src="narrow" srcset="missing-too">`;
    const site = await serveSite(cleanup, body, files, "object-src 'none'");
    const page = await open({ url: site.url, allowed: foreign });
    const refetched = ["broken", "page", "prose", "missing"];
    await page.waitForFunction(
      () =>
        performance
          .getEntriesByType("resource")
          .filter(({ initiatorType }) => initiatorType === "fetch").length >= 4,
    );
    // Any further request would be sent before these round trips end.
    await page.evaluate(async () => {
      for (let round = 0; round < 5; round++) await fetch("helpers.js");
    });
    for (const name of refetched) assert.ok(count(site.requested, name) <= 2, name);
    assert.ok(foreignRequests.length <= 2);
    assert.deepEqual([count(site.requested, "png"), count(site.requested, "narrow")], [1, 0]);
    assert.deepEqual(
      site.requested.filter((path) => /decod|lib-/.test(path)),
      [],
    );
    const changed = await page.evaluate(() => document.querySelectorAll("[srcset]").length);
    assert.deepEqual([changed, await page.evaluate(() => warned)], [1, []]);
  },
);

test("another origin's file shows if that origin allows it", async ({ open, cleanup }) => {
  const foreign = await listen(cleanup, (_, response) =>
    response.writeHead(200, { "access-control-allow-origin": "*" }).end(narrow),
  );
  const body = `${SCRIPT}<img id="a" src="${foreign}/glenda">`;
  const site = await serveSite(cleanup, body, {}, "object-src 'none'");
  await hasWidth(await open({ url: site.url, allowed: foreign }), "a", 4);
});

test("damage shows what can be read, and the console says what went wrong", async ({
  open,
  cleanup,
}) => {
  const files = {
    cut: plan9("k8 0 0 1 2", [9]),
    odd: Buffer.from("TYPE=unheard\nWINDOW=0 0 1 1\n\n0"),
    font: Buffer.from("9 7\n0 9 a\n"),
  };
  const images = Object.keys(files).map((name) => `<img id="${name}" src="${name}">`);
  const site = await serveSite(cleanup, SCRIPT + images.join(""), files);
  const page = await open({ url: site.url });
  await hasWidth(page, "cut", 1);
  assert.deepEqual((await pixelsOfImage(page, "cut")).data, [9, 9, 9, 255, 0, 0, 0, 0]);
  await page.waitForFunction(() => warned.length === 3);
  const [font, odd, cut] = await page.evaluate(() => warned.toSorted());
  assert.match(font, /cannot show .*\/font: .*font/);
  assert.match(odd, /cannot show .*\/odd: .*unheard/);
  assert.match(cut, /damage in .*\/cut: the file ends inside the pixel data \(at byte 61\)/);
});

test(
  "an animation becomes an animated PNG with its timing",
  MAIN_PATH,
  async ({ open, cleanup }) => {
    const files = { timed: reel("delay=7"), pages: reel("") };
    const body = `${SCRIPT}<img id="timed" src="timed"><img id="pages" src="pages">`;
    const site = await serveSite(cleanup, body, files);
    const page = await open({ url: site.url });
    const delaysOf = async (id) => {
      await hasWidth(page, id, 1);
      const read = async (id) => [
        ...new Uint8Array(await (await fetch(byId(id).currentSrc)).arrayBuffer()),
      ];
      const bytes = Buffer.from(await page.evaluate(read, id));
      const controls = [...bytes.toString("latin1").matchAll(/fcTL/g)];
      return controls.map(
        ({ index }) => bytes.readUInt16BE(index + 24) / bytes.readUInt16BE(index + 26),
      );
    };
    assert.deepEqual(await delaysOf("timed"), [0.07, 0.07, 0.07]);
    assert.deepEqual(await delaysOf("pages"), []);
  },
);

test(
  "an animation plays, on a dense screen too",
  chromiumOnly("emulate a dense screen"),
  async ({ open, cleanup }) => {
    const body = `${SCRIPT}<img id="a" src="a" width="9">`;
    const site = await serveSite(cleanup, body, { a: reel("delay=7") });
    const page = await open({ url: site.url, deviceScaleFactor: 2 });
    await hasWidth(page, "a", 1);
    const levels = new Set();
    await eventually("all three frames to show", async () => {
      levels.add(PNG.sync.read(await page.locator("#a").screenshot()).data[0]);
      return [10, 20, 30].every((level) => levels.has(level));
    });
  },
);
