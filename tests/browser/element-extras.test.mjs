// The element's `controls` and `inspector`.

import assert from "node:assert/strict";
import axe from "axe-core";
import { fixture, greyPicfile, picfile, plan9 } from "../support.mjs";
import { eventsOf, levelOf, reel, showsLevel } from "./embedding.mjs";
import { MAIN_PATH, test } from "./harness/index.mjs";
import { shows } from "./support.mjs";

const grey = greyPicfile(400, 200, 99);
const pages = reel("");
const set = (page, properties) =>
  page.evaluate((given) => void Object.assign(relic(), given), properties);
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

test("controls start with the picture at its own size, and zoom by button and key", async ({
  embed,
}) => {
  const page = await embed('<pixel-relic src="grey" controls>', { grey }, { deviceScaleFactor: 2 });
  await shows(page, ".zoom", "200%");
  const { width, height } = await page.locator(".canvas-holder").boundingBox();
  assert.deepEqual([width, height, await levelOf(page)], [400, 200, 99]);
  await press(page, "Zoom in");
  await shows(page, ".zoom", "300%");
  await page.locator(".canvas-holder").press("1");
  await shows(page, ".zoom", "100%");
  assert.ok(!page.fetched.some((path) => path.includes("inspector")));
});

test("dragging pans", MAIN_PATH, async ({ embed }) => {
  const halves = plan9(
    "k8 0 0 400 200",
    Buffer.alloc(80_000, Buffer.alloc(400, 50).fill(150, 250)),
  );
  const page = await embed('<pixel-relic src="halves" controls>', { halves });
  await shows(page, ".zoom", "100%");
  await showsLevel(page, 50);
  const { x, y } = await page.locator(".canvas-holder").boundingBox();
  await page.mouse.move(x + 300, y + 99);
  await page.mouse.down();
  await page.mouse.move(x + 200, y + 99, { steps: 3 });
  await showsLevel(page, 150);
  await page.mouse.up();
});

test("the wheel scrolls the page until the picture has been clicked", async ({ embed }) => {
  const page = await embed('<pixel-relic src="grey" controls>', { grey });
  await page.evaluate(() => document.body.style.setProperty("height", "9000px"));
  await shows(page, ".zoom", "100%");
  await page.locator(".canvas-holder").hover();
  await page.mouse.wheel(0, 20);
  await page.waitForFunction(() => scrollY === 20);
  await page.mouse.down();
  await page.mouse.up();
  await page.mouse.wheel(0, -250);
  await shows(page, ".zoom", "200%");
  assert.equal(await page.evaluate(() => scrollY), 20);
});

test("controls step and play, and come and go without a new load", MAIN_PATH, async ({ embed }) => {
  const page = await embed('<pixel-relic src="pages">', { pages });
  await eventsOf(page);
  await set(page, { controls: true });
  await press(page, "Play");
  await showsLevel(page, 30);
  await press(page, "Pause");
  await page.getByRole("slider").fill("1");
  await shows(page, ".position", "Frame 2 of 3");
  await set(page, { controls: false });
  await page.getByRole("slider").waitFor({ state: "detached" });
  await showsLevel(page, 20);
  assert.deepEqual(await eventsOf(page), ["load"]);
  assert.deepEqual(await page.evaluate(() => [relic().width, relic().height]), [1, 1]);
});

test(
  "controls and inspector follow a new src, and a move in the page",
  MAIN_PATH,
  async ({ embed }) => {
    const page = await embed('<pixel-relic src="pages" controls inspector>', { pages, grey });
    await shows(page, ".summary", /^MIFF.*3 frames/);
    await set(page, { src: "grey" });
    await shows(page, ".summary", /^picfile · 400 × 200/);
    await showsLevel(page, 99);
    assert.equal(await page.getByRole("slider").count(), 0);
    await page.evaluate(() => document.body.prepend(relic()));
    await shows(page, ".zoom", "100%");
    await showsLevel(page, 99);
  },
);

test("everything fits into a size that the page sets", async ({ embed }) => {
  const html = '<pixel-relic src="a" width="340" height="400" controls inspector>';
  const page = await embed(html, { a: fixture("miff/im7-anim-previous.miff") });
  await shows(page, ".position", /^Frame/);
  await shows(page, ".summary", /^MIFF/);
  const outer = await page.locator("pixel-relic").boundingBox();
  assert.deepEqual([outer.width, outer.height], [340, 400]);
  for (const part of [".canvas-holder", ".bar", ".header"]) {
    const { y, width, height } = await page.locator(part).boundingBox();
    assert.ok(width === 340 && height >= 60 && y + height <= outer.y + 400.5, `${part} ${height}`);
  }
});

test("the inspector is loaded when it is asked for, and shows a file's text as text", async ({
  embed,
}) => {
  const a = picfile("dump", "WINDOW=0 0 1 1\nNOTE=<img src=x>\x1b", [7]);
  const page = await embed('<pixel-relic src="a">', { a });
  await eventsOf(page);
  const hasCode = () => page.fetched.some((path) => path.includes("inspector"));
  assert.ok(!hasCode());
  await set(page, { inspector: true });
  await shows(page, ".row .value", "dump 0 0 1 1 <img src=x>␛");
  assert.ok(hasCode());
  await set(page, { inspector: false });
  await shows(page, ".panel", "");
});

test("with the inspector, a file that cannot be shown says why, above its header", async ({
  embed,
}) => {
  const a = picfile("other", "WINDOW=0 0 1 1", [7]);
  const page = await embed('<pixel-relic src="a" alt="Odd" controls inspector>', { a });
  await shows(page, ".text", /^Odd The picfile type "other" is not supported/);
  await shows(page, ".row .name", "TYPE WINDOW");
  assert.equal(await page.locator(".canvas-holder").count(), 0);
});

for (const scheme of ["light", "dark"]) {
  test(`axe finds nothing wrong on a ${scheme} page`, async ({ embed }) => {
    const html = `<pixel-relic src="grey" alt=""></pixel-relic><pixel-relic src="grey" alt="Grey"></pixel-relic>
      <pixel-relic src="pages" alt="Pages" controls inspector></pixel-relic>`;
    const page = await embed(html, { grey, pages });
    await page.$eval(
      "html",
      (root, colorScheme) => Object.assign(root.style, { colorScheme, background: "Canvas" }),
      scheme,
    );
    await eventsOf(page, 3);
    await shows(page, ".summary", /^MIFF/);
    await shows(page, ".position", /^Frame/);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate(() => axe.run({ preload: false }));
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
      [],
    );
    const paper = await page.$eval(
      ".bar:not(:empty)",
      (bar) => getComputedStyle(bar).backgroundColor,
    );
    assert.equal(paper, { light: "rgb(255, 254, 250)", dark: "rgb(28, 29, 33)" }[scheme]);
  });
}

test("a transform does not change the canvas's resolution", async ({ embed }) => {
  const page = await embed('<pixel-relic src="grey">', { grey });
  await page.evaluate(() => relic().style.setProperty("scale", "0.1"));
  await set(page, { controls: true });
  await showsLevel(page, 99);
  await page.waitForFunction(
    () => relic().shadowRoot.querySelector(".canvas-holder canvas")?.width === 400,
  );
});

test("the keys work from the buttons too, and the focus outlasts a new src", async ({ embed }) => {
  const page = await embed('<pixel-relic src="grey" controls>', { grey, pages });
  await eventsOf(page);
  await press(page, "Zoom in");
  await page.keyboard.press("+");
  await shows(page, ".zoom", "300%");
  await set(page, { src: "pages" });
  await shows(page, ".position", "Frame 1 of 3");
  await page.keyboard.press(".");
  await shows(page, ".position", "Frame 2 of 3");
});

test("the controls say why a frame is missing", MAIN_PATH, async ({ embed }) => {
  const page = await embed('<pixel-relic src="cut" controls>', { cut: pages.subarray(0, -30) });
  await press(page, "Previous frame");
  await shows(page, ".problem", /^The file ends inside the header/);
  await press(page, "Previous frame");
  await shows(page, ".problem", "");
  await showsLevel(page, 20);
});

test("the page's text styles and alignment stay out", async ({ embed }) => {
  const page = await embed('<pixel-relic src="grey" controls inspector>', { grey });
  const style = "text-transform: uppercase; text-align: center; text-indent: 40px";
  await page.$eval("main", (main, cssText) => Object.assign(main.style, { cssText }), style);
  await shows(page, ".row .value", "dump 0 0 400 200");
  await shows(page, ".zoom", "100%");
  const leftOf = async (selector) => (await page.locator(selector).boundingBox()).x;
  assert.equal(await leftOf(".canvas-holder canvas"), await leftOf("pixel-relic"));
});

test("it keeps its styles and its size in another document, which has no doctype", async ({
  embed,
}) => {
  const page = await embed(
    '<pixel-relic src="grey" width="340"></pixel-relic><iframe width="500">',
    {
      grey,
    },
  );
  await eventsOf(page);
  const moved = await page.evaluate(() => {
    const element = frames[0].document.body.appendChild(relic());
    const size = [element.width, element.height];
    element.controls = true;
    return size;
  });
  const stage = page.frameLocator("iframe").locator(".canvas-holder");
  const height = await stage.evaluate(({ offsetHeight }) => offsetHeight);
  assert.deepEqual([moved, height], [[340, 170], 170]);

  const textHeight = await stage.evaluate((stage) => {
    const { host } = stage.getRootNode();
    Object.assign(host, { alt: "One line", controls: false, src: undefined });
    return host.offsetHeight;
  });
  assert.ok(textHeight > 0 && textHeight < 40, `${textHeight}`);
});
