// <pixel-relic> has the same size as an <img> of the same picture.

import assert from "node:assert/strict";
import { decode, toPng } from "pixelrelic";
import { greyPicfile } from "../support.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";

const SCREENSHOTS = chromiumOnly("take a screenshot under a strict policy");
const picture = greyPicfile(200, 100, 99);

/** Each case is the picture's attributes, its style, and its parent's style. */
const CASES = [
  [{}, ""],
  [{ width: 50 }, ""],
  [{ height: 20 }, ""],
  [{ width: 30, height: 90 }, ""],
  [{ width: "50%" }, ""],
  [{ width: 30, height: 90 }, "width: 100%; height: auto"],
  [{ width: 30, height: 90 }, "width: auto; height: auto"],
  [{ hidden: "" }, ""],
  [{}, "width: 400px"],
  [{}, "height: 300px"],
  [{}, "width: 40px; height: 40px"],
  [{}, "max-width: 100%", "width: 120px"],
  [{}, "", "width: 120px"],
  [{}, "max-height: 30px"],
  [{}, "max-width: 100px; max-height: 20px"],
  [{}, "min-width: 300px"],
  [{}, "height: 100%", "height: 60px"],
  [{}, "height: 100%; width: auto", "height: 60px"],
  [{}, "width: 100px; height: 50px; padding: 10px; border: 2px solid"],
  [{}, "width: 80px; aspect-ratio: 1"],
  [{}, "width: 100px; padding: 10px; border: 2px solid"],
  [{}, "width: 100px; padding: 10px; box-sizing: border-box"],
  [{}, "display: block; margin: auto"],
  [{}, "float: right"],
  [{}, "position: absolute; inset: 0", "position: relative; height: 300px"],
  [{}, "", "display: flex; align-items: start"],
  [{}, "max-width: 100%", "display: flex; align-items: start; width: 120px"],
  [{}, "", "display: grid"],
  [{}, "width: 100%", "display: table; width: 100px"],
  [{}, "", "text-align: center"],
  [{}, "", "text-align: right; text-indent: 30px"],
  [{}, "max-height: 50%", "height: 300px"],
  [{}, "max-height: 50%", "height: 100px"],
  [{}, "", "writing-mode: vertical-rl; height: 300px"],
  [{}, "width: 100%", "display: grid; grid-template-columns: 1fr 1fr; width: 300px"],
];

/** The styles under which WebKit sizes the element differently. docs/embedding.md lists them. */
const UNLIKE_IN_WEBKIT = [
  "height: 100%",
  "max-width: 100px; max-height: 20px",
  "width: 100px; padding: 10px; border: 2px solid",
  "width: 100px; padding: 10px; box-sizing: border-box",
];

/** Returns, for each case, the boxes of an <img> and of an element, and their parents' heights. */
function layOut([cases, waits]) {
  const measure = async (tag, src, [attributes, style, parentStyle = ""]) => {
    const [parent, element] = ["div", tag].map((name) => document.createElement(name));
    parent.style.cssText = `width: 600px; ${parentStyle}`;
    element.style.cssText = style;
    for (const [name, value] of Object.entries({ ...attributes, src }))
      element.setAttribute(name, value);
    document.body.appendChild(parent).append(element);
    if (waits) await new Promise((resolve) => element.addEventListener("load", resolve));
    const { x, width, height } = element.getBoundingClientRect();
    const painted = (
      element.shadowRoot?.querySelector("canvas") ?? element
    ).getBoundingClientRect();
    const middle = painted.x + painted.width / 2;
    const box = [x, width, height, middle, parent.offsetHeight, element.width, element.height];
    parent.remove();
    return box.map(Math.round);
  };
  return (async () => {
    const boxes = { img: {}, relic: {} };
    for (const each of cases) {
      boxes.img[JSON.stringify(each)] = await measure("img", "a.png", each);
      boxes.relic[JSON.stringify(each)] = await measure("pixel-relic", "a.pic", each);
    }
    return boxes;
  })();
}

test("once loaded, under any sizing", MAIN_PATH, async ({ embed, browserName }) => {
  const png = Buffer.from(await toPng(await decode(picture)));
  const page = await embed("", { "a.pic": picture, "a.png": png });
  const unlike = browserName === "webkit" ? UNLIKE_IN_WEBKIT : [];
  const cases = CASES.filter(([, style]) => !unlike.includes(style));
  const { img, relic } = await page.evaluate(layOut, [cases, true]);
  assert.deepEqual(relic, img);
});

test("before it has loaded, by its attributes", async ({ embed }) => {
  const page = await embed("", { "a.pic": () => {}, "a.png": () => {} });
  const cases = [
    [{ width: 30, height: 90 }, ""],
    [{ width: 30, height: 90 }, "width: 100px; height: auto"],
  ];
  const { img, relic } = await page.evaluate(layOut, [cases, false]);
  assert.deepEqual(relic, img);
});

test(
  "object-fit and image-rendering paint as they do for an <img>",
  SCREENSHOTS,
  async ({ embed }) => {
    const checks = Buffer.concat([
      greyPicfile(2, 2, 0).subarray(0, -4),
      Buffer.of(0, 90, 180, 255),
    ]);
    const files = { "a.pic": checks, "a.png": Buffer.from(await toPng(await decode(checks))) };
    const page = await embed(
      '<p><img src="a.png"></p><p><pixel-relic src="a.pic"></pixel-relic></p>',
      files,
    );
    await page.waitForFunction(() => relic().complete && document.images[0].complete);
    for (const fit of ["fill", "contain", "cover; object-position: top", "none"]) {
      const shots = [];
      for (const tag of ["img", "pixel-relic"]) {
        const style = `position: fixed; top: 0; width: 80px; height: 40px; image-rendering: pixelated; object-fit: ${fit}`;
        await page.$eval(
          tag,
          (element, style) => Object.assign(element.style, { cssText: style }),
          style,
        );
        shots.push(await page.locator(tag).screenshot());
        await page.$eval(tag, (element) =>
          Object.assign(element.style, { cssText: "display: none" }),
        );
      }
      assert.ok(shots[0].equals(shots[1]), fit);
    }
  },
);
