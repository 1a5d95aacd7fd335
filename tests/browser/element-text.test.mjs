// <pixel-relic text>: a line of text in a Plan 9 font.

import assert from "node:assert/strict";
import { PNG } from "pngjs";
import { columns, greyPicfile, plan9 } from "../support.mjs";
import { eventsOf } from "./embedding.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";

/** A subfont whose glyphs are each one column. `rows` has their levels of ink. */
function subfont(ascent, ...rows) {
  const count = rows[0].length;
  const table = Array.from({ length: count + 1 }, (_, x) => [x, 0, 0, rows.length, 0, 1]);
  const image = plan9(`k8 0 0 ${count} ${rows.length}`, rows.flat());
  const header = Buffer.from(columns(count, rows.length, ascent));
  return Buffer.concat([image, header, Buffer.from(table.flat())]);
}

const FILES = {
  "f/a.font": Buffer.from(
    "3 2\n0x61 0x62 latin\n0x3b1 0x3b1 ../g/greek\n0x430 0x430 cyrillic\n0x78 0x78 gone\n",
  ),
  "f/latin": subfont(2, [255, 0], [255, 51], [0, 255]),
  "g/greek.1": subfont(1, [255]),
  "f/cyrillic": subfont(1, [255]),
};

/** The alpha of each pixel that the element's drawing covers, as rows. */
function inkOf(page) {
  return page.evaluate(() => {
    const { naturalWidth: width, naturalHeight: height, shadowRoot } = relic();
    const context = new OffscreenCanvas(width, height).getContext("2d");
    for (const path of shadowRoot.querySelectorAll("[part=picture] path")) {
      context.globalAlpha = path.getAttribute("fill-opacity");
      context.fill(new Path2D(path.getAttribute("d")));
    }
    const rowAt = (y) =>
      [...context.getImageData(0, y, width, 1).data].filter((_, at) => at % 4 === 3);
    return Array.from({ length: height }, (_, y) => rowAt(y));
  });
}

const setText = (page, text) =>
  page.evaluate((text) => Object.assign(relic(), { text }).decode(), text);
const messagesOf = (page) => page.evaluate(() => relic().warnings.map(({ message }) => message));

test(
  "it sets text across subfonts, and fetches each only when it is first needed",
  MAIN_PATH,
  async ({ embed }) => {
    const page = await embed('<pixel-relic src="f/a.font" text="ab">', FILES, { isCold: true });
    const fontRequests = () => page.fetched.filter((path) => /^\/[fg]\//.test(path));
    assert.deepEqual(await eventsOf(page), ["load"]);
    assert.deepEqual(await inkOf(page), [
      [255, 0],
      [255, 51],
      [0, 255],
    ]);
    assert.deepEqual(fontRequests(), ["/f/a.font", "/f/latin"]);

    await setText(page, "αa");
    assert.deepEqual(await inkOf(page), [
      [0, 255],
      [255, 255],
      [0, 0],
    ]);
    assert.deepEqual(fontRequests().slice(2), [
      "/g/greek",
      "/g/greek.3",
      "/g/greek.2",
      "/g/greek.1",
    ]);
    assert.deepEqual(await page.evaluate(() => [relic().width, relic().height]), [2, 3]);
  },
);

test("the text is its accessible name, unless it has an alt", async ({ embed }) => {
  const html =
    '<pixel-relic src="f/a.font" text="ab"></pixel-relic><pixel-relic src="f/a.font" text="ba" alt="Logo">';
  const page = await embed(html, FILES);
  await eventsOf(page, 2);
  for (const name of ["ab", "Logo"])
    assert.equal(await page.getByRole("img", { name, exact: true }).count(), 1);
  assert.equal(await page.getByRole("img").count(), 2);
});

test(
  "the ink follows the CSS colour, and sits on the line's baseline",
  chromiumOnly("take a screenshot"),
  async ({ embed }) => {
    const html =
      '<pixel-relic src="f/a.font" text="ab"></pixel-relic><svg width="1" height="1"></svg>';
    const page = await embed(html, FILES);
    await eventsOf(page);
    const bottoms = await page.evaluate(() =>
      [relic(), relic().nextSibling].map((one) => one.getBoundingClientRect().bottom),
    );
    assert.equal(bottoms[0] - bottoms[1], 1);
    for (const color of [
      [200, 0, 0],
      [0, 0, 200],
    ]) {
      await page.$eval(
        "main",
        (main, color) => main.style.setProperty("color", `rgb(${color})`),
        color,
      );
      await page.evaluate(() => relic().style.setProperty("width", "20px"));
      const { data, width } = PNG.sync.read(await page.locator("pixel-relic").screenshot());
      const colorAt = (x, y) => [...data.subarray((y * width + x) * 4).subarray(0, 3)];
      assert.deepEqual([colorAt(5, 5), colorAt(15, 5)], [color, [255, 255, 255]]);
    }
  },
);

test("a lone subfont starts at the character in its name, also as a File", async ({ embed }) => {
  const bytes = FILES["f/latin"];
  const page = await embed('<pixel-relic src="x.0061" text="b" controls>', { "x.0061": bytes });
  await eventsOf(page);
  assert.deepEqual(await inkOf(page), [[0], [51], [255]]);
  assert.deepEqual(await page.evaluate(() => [relic().info.width, relic().width]), [2, 1]);
  await page.evaluate(
    (bytes) => {
      relic().src = new File([new Uint8Array(bytes)], "x.0062");
      return relic().decode();
    },
    [...bytes],
  );
  assert.deepEqual(await inkOf(page), [[255], [255], [0]]);

  await setText(page, null);
  await page.getByRole("button", { name: "Zoom in" }).waitFor();
  assert.equal(await page.locator("svg.flat").count(), 0);
});

test("a character that the font lacks is a warning, and a missing subfont is an error", async ({
  embed,
}) => {
  const page = await embed('<pixel-relic src="f/a.font" text="a€">', FILES);
  assert.deepEqual(await eventsOf(page), ["load"]);
  assert.deepEqual(await messagesOf(page), ["no glyph was found for U+20AC"]);

  await assert.rejects(setText(page, "ax"), /the subfont gone is missing/);
  assert.deepEqual(await inkOf(page), [[255], [255], [0]]);
  const requestCount = page.fetched.length;
  await assert.rejects(setText(page, "axb"), /the subfont gone is missing/);
  assert.equal(page.fetched.length, requestCount);
  // With nothing to draw, the text shows in the page's own font.
  await assert.rejects(setText(page, "xx"), /the subfont gone is missing/);
  assert.ok(await page.getByText("xx").isVisible());
});

test("damage in a subfont is reported, and a picture is refused", async ({ embed }) => {
  const files = {
    ...FILES,
    "f/latin": FILES["f/latin"].subarray(0, -3),
    picture: greyPicfile(1, 1, 0),
  };
  const page = await embed('<pixel-relic src="f/a.font" text="a">', files, { isCold: true });
  assert.match((await eventsOf(page))[0], /^error: .*subfont latin/);
  await page.evaluate(() => relic().setAttribute("src", "picture"));
  assert.match((await eventsOf(page, 2))[1], /^error: .*needs a Plan 9 font or subfont/);
});

test("a font cannot send the page to another origin", async ({ embed }) => {
  const font = Buffer.from("1 1\n0x61 0x61 //other.example/a\n0x62 0x62 https://other.example/b\n");
  const page = await embed('<pixel-relic src="far.font" text="ab">', { "far.font": font });
  // The harness fails the test on any request outside the site.
  assert.match((await eventsOf(page))[0], /^error: the subfont .* is missing/);
});
