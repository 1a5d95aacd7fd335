// <pixel-relic> as an <img>: loading and events.

import assert from "node:assert/strict";
import { expectedFrames, fixture, greyPicfile, miff, plan9, summarise } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { eventsOf, levelOf, pixelsOf, reel } from "./embedding.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";
import { listen } from "./support.mjs";

const NAME = "miff/im7-rgb8-zip.miff";
const dark = greyPicfile(4, 2, 10);
const light = greyPicfile(6, 3, 200);
const state = (page) =>
  page.evaluate(() => [relic().complete, relic().naturalWidth, relic().naturalHeight]);

test("it shows the picture, fires load, and loads no more code than that takes", async ({
  embed,
}) => {
  const page = await embed(
    '<pixel-relic src="a" alt="A rose">',
    { a: fixture(NAME) },
    { isCold: true },
  );
  assert.deepEqual(await eventsOf(page), ["load"]);
  const [expected] = expectedFrames(NAME);
  const canvas = page.getByRole("img", { name: "A rose" });
  assert.deepEqual(summarise(await pixelsOf(canvas)), expected);
  assert.deepEqual(await state(page), [true, expected.width, expected.height]);
  assert.deepEqual(
    page.fetched.filter((path) => /controls|inspector/.test(path)),
    [],
  );
  assert.equal(page.workers().length, 0);
});

test("it shows a picture of each format", MAIN_PATH, async ({ embed }) => {
  const names = [
    "plan9/r8g8b8-gradient-68x41-at3_0-z.bit",
    "plan9-text/face-2bit.txt",
    "picfile/runcode-negative-window.pic",
    NAME,
  ];
  const html = names.map((name) => `<pixel-relic src="tests/fixtures/${name}"></pixel-relic>`);
  const page = await embed(html.join(""));
  assert.deepEqual(
    await eventsOf(page, names.length),
    names.map(() => "load"),
  );
  for (const [index, name] of names.entries()) {
    const canvas = page.locator("canvas.flat").nth(index);
    assert.deepEqual(summarise(await pixelsOf(canvas)), expectedFrames(name)[0]);
  }
});

test("a failure fires error with its cause, and shows alt as text", async ({ embed }) => {
  const files = {
    text: Buffer.from("hello"),
    cut: (route) => route.abort(),
    font: Buffer.from("9 7\n0 9 a\n"),
  };
  const page = await embed('<pixel-relic src="missing" alt="<b>Glenda</b>">', files);
  for (const [index, src] of ["text", "cut", "font", ""].entries()) {
    await eventsOf(page, index + 1);
    await page.evaluate((src) => relic().setAttribute("src", src), src);
  }
  const expected = [
    /HTTP 404/,
    /is not a Plan 9.*byte 0/,
    /could not be fetched/,
    /font has no picture/,
    /empty/,
  ];
  for (const [index, event] of (await eventsOf(page, 5)).entries())
    assert.match(event, expected[index]);
  assert.ok(await page.getByText("<b>Glenda</b>").isVisible());
  assert.deepEqual(await state(page), [true, 0, 0]);
});

test(
  "a damaged picture fires error, and keeps the rows before the damage",
  MAIN_PATH,
  async ({ embed }) => {
    const page = await embed('<pixel-relic src="a">', { a: plan9("k8 0 0 1 2", [9]) });
    assert.deepEqual(await eventsOf(page), [
      "error: the file ends inside the pixel data (at byte 61)",
    ]);
    assert.deepEqual((await pixelsOf(page.locator("canvas"))).data, [9, 9, 9, 255, 0, 0, 0, 0]);
  },
);

test("a file past a limit gets no advice that only a program could follow", async ({ embed }) => {
  const a = miff("columns=2000000 rows=2000000", []);
  const page = await embed('<pixel-relic src="a" controls>', { a });
  const [event] = await eventsOf(page);
  assert.match(event, /pixels in a frame, which exceeds the viewer's limits \(at byte 0\)$/);
});

test("the error names the damage that cost pixels, and not the next frame's", async ({ embed }) => {
  const badIndex = miff("columns=1 rows=1 class=PseudoClass colors=1", [9, 9, 9, 1]);
  const a = Buffer.concat([badIndex, miff("rows=1", [])]);
  const page = await embed('<pixel-relic src="a" controls>', { a });
  const cause = `0,0 has an index outside the colormap (at byte ${badIndex.length - 1})`;
  assert.deepEqual(await eventsOf(page), [`error: pixel ${cause}`]);
  assert.equal(await page.locator(".problem").textContent(), `Pixel ${cause}.`);
});

test("a new src cancels the request for the old, which then fires nothing", async ({ embed }) => {
  const page = await embed('<pixel-relic src="dark">', { dark, light, slow: () => {} });
  await eventsOf(page);
  const asked = page.waitForRequest("**/slow");
  await page.evaluate(() => {
    const { fetch } = window;
    window.fetch = (...args) => {
      Object.assign(window, { fetch, request: fetch(...args) });
      return request;
    };
    relic().src = "slow";
  });
  await asked;
  assert.deepEqual([await state(page), await levelOf(page)], [[false, 4, 2], 10]);
  await page.evaluate(() => Object.assign(relic(), { src: "light" }));
  assert.equal(await page.evaluate(() => request.catch(({ name }) => name)), "AbortError");
  assert.deepEqual(await eventsOf(page, 2), ["load", "load"]);
  assert.deepEqual([await state(page), await levelOf(page)], [[true, 6, 3], 200]);

  await page.evaluate(() => relic().removeAttribute("src"));
  assert.deepEqual(await state(page), [true, 0, 0]);
});

test("a decode under way never replaces the picture that was asked for after it", async ({
  embed,
}) => {
  const page = await embed("<pixel-relic>", { large: greyPicfile(3000, 3000, 10), light });
  await page.evaluate(async () => {
    // With this clock every step yields through a message. The twentieth message is held until the
    // next picture shows.
    let now = 0;
    let yields = 0;
    performance.now = () => (now += 1000);
    const { postMessage } = MessagePort.prototype;
    const resume = await new Promise((hold) => {
      MessagePort.prototype.postMessage = function (...args) {
        const post = () => postMessage.apply(this, args);
        if (++yields === 20) hold(post);
        else post();
      };
      relic().src = "large";
    });
    relic().src = "light";
    await relic().decode();
    resume();
    await ticks(9);
  });
  assert.deepEqual(
    [await eventsOf(page), await state(page), await levelOf(page)],
    [["load"], [true, 6, 3], 200],
  );
});

test("decode() tells how a load went, also when its event has long fired", async ({ embed }) => {
  const page = await embed('<pixel-relic src="dark">', { dark, light, slow: () => {} });
  await eventsOf(page);
  const outcomes = await page.evaluate(async () => {
    const outcome = () =>
      relic()
        .decode()
        .then(() => relic().naturalWidth, String);
    const late = await outcome();
    const early = outcome();
    relic().src = "light";
    const outcomes = [late, await early];

    relic().src = "slow";
    const overtaken = outcome();
    await ticks(1);
    relic().src = "missing";
    outcomes.push(await overtaken, await outcome(), await outcome());
    relic().removeAttribute("src");
    return [...outcomes, await outcome()];
  });
  assert.deepEqual(outcomes, [
    4,
    6,
    "EncodingError: src was changed before the picture showed",
    "EncodingError: the server answered HTTP 404",
    "EncodingError: the server answered HTTP 404",
    "EncodingError: there is no src",
  ]);
});

test("a picture larger than a canvas keeps its size, and shows to its last column", async ({
  embed,
}) => {
  const strip = plan9("k8 0 0 70000 1", Buffer.alloc(70_000, 40).fill(200, 69_996));
  const page = await embed('<pixel-relic src="strip">', { strip });
  await eventsOf(page);
  const { data } = await pixelsOf(page.locator("canvas"));
  assert.deepEqual([await state(page), data[0], data.at(-2)], [[true, 70_000, 1], 40, 200]);
});

test("pixels that are not square are stretched", MAIN_PATH, async ({ embed }) => {
  const fax = miff("columns=2 rows=1 resolution=200x100", [1, 1, 1, 2, 2, 2]);
  const page = await embed('<pixel-relic src="fax">', { fax });
  await eventsOf(page);
  const reds = (await pixelsOf(page.locator("canvas"))).data.filter((_, at) => at % 4 === 0);
  assert.deepEqual(
    [await state(page), reds],
    [
      [true, 2, 2],
      [1, 2, 1, 2],
    ],
  );
});

test(
  "a lazy element waits until it is near the viewport, or is made eager",
  MAIN_PATH,
  async ({ embed }) => {
    const far = (name) => `<p></p><pixel-relic loading="lazy" src="${name}"></pixel-relic>`;
    const page = await embed("", { dark, light });
    await page.$eval(
      "main",
      async (main, html) => {
        main.innerHTML = html;
        for (const gap of main.querySelectorAll("p")) gap.style.height = "9000px";
        await ticks(9);
      },
      far("dark") + far("light"),
    );
    const requested = () => page.fetched.filter((path) => /dark|light|decoders/.test(path));
    assert.deepEqual(requested(), []);
    await page.evaluate(() => scrollTo(0, 8000));
    await eventsOf(page);
    assert.ok(requested().includes("/dark") && !requested().includes("/light"));
    await page.$eval("[src=light]", (element) => Object.assign(element, { loading: "eager" }));
    assert.deepEqual(await eventsOf(page, 2), ["load", "load"]);
  },
);

test(
  "it loads off the page, and takes properties that were set before it was defined",
  MAIN_PATH,
  async ({ embed }) => {
    const page = await embed("<pixel-relic>", { dark, light }, { loadsElement: false });
    const width = await page.evaluate(async () => {
      Object.assign(relic(), { src: "dark", alt: "Early" });
      await import("/dist/element.js");
      const loose = Object.assign(document.createElement("pixel-relic"), { src: "light" });
      await new Promise((resolve) => loose.addEventListener("load", resolve));
      return loose.width;
    });
    assert.deepEqual([width, await eventsOf(page), await levelOf(page)], [6, ["load"], 10]);
    assert.equal(await page.getAttribute("pixel-relic", "alt"), "Early");
  },
);

test(
  "cookies and the referrer go to another origin only as the attributes say",
  chromiumOnly("bypass a policy"),
  async ({ embed, cleanup }) => {
    const seen = [];
    const allowed = await listen(cleanup, ({ headers }, response) => {
      seen.push([headers.cookie, Boolean(headers.referer)]);
      const cors = {
        "access-control-allow-origin": headers.origin,
        "access-control-allow-credentials": "true",
      };
      response.writeHead(200, cors).end(dark);
    });
    const page = await embed("", {}, { allowed, bypassCSP: true });
    await page.context().addCookies([{ name: "who", value: "me", url: allowed }]);
    for (const [index, attributes] of [
      "",
      'crossorigin="use-credentials" referrerpolicy="no-referrer"',
    ].entries()) {
      const html = `<pixel-relic src="${allowed}/a" ${attributes}>`;
      await page.$eval("main", (main, html) => main.insertAdjacentHTML("beforeend", html), html);
      await eventsOf(page, index + 1);
    }
    assert.deepEqual(seen, [
      [undefined, true],
      ["who=me", false],
    ]);
  },
);

test(
  "a hundred elements share one download and one instance of the wasm",
  MAIN_PATH,
  async ({ embed }) => {
    const page = await embed("", { dark });
    await page.$eval("main", (main) => {
      const { instantiate } = WebAssembly;
      window.instances = 0;
      WebAssembly.instantiate = (...args) => ++window.instances && instantiate(...args);
      for (let n = 0; n < 100; n++)
        main.insertAdjacentHTML("beforeend", `<pixel-relic src="dark?${n}">`);
      return import("/dist/index.js").then(({ sniff }) => sniff(new Uint8Array(1)));
    });
    assert.deepEqual(await eventsOf(page, 100), Array(100).fill("load"));
    const downloads = page.fetched.filter((path) => /decoders/.test(path));
    assert.deepEqual([await page.evaluate(() => instances), downloads.length], [1, 1]);
  },
);

test("the same src leaves a load alone, and undefined removes an attribute", async ({ embed }) => {
  const routes = [];
  const page = await embed("<pixel-relic>", { slow: (route) => routes.push(route) });
  await page.evaluate(async () => {
    for (let round = 0; round < 5; round++) {
      Object.assign(relic(), { src: "slow", alt: "A", width: 9, crossOrigin: "" });
      await ticks(3);
    }
  });
  await eventually("the request", () => routes.length > 0);
  assert.equal(routes.length, 1);
  const left = await page.evaluate(() => {
    for (const name of ["src", "alt", "width", "crossOrigin"]) relic()[name] = undefined;
    return relic().getAttributeNames();
  });
  assert.deepEqual(left, []);
});

test("a removed element is freed, whether waiting, playing or with its fittings", async ({
  embed,
}) => {
  const html = `<pixel-relic src="a"></pixel-relic><pixel-relic src="a" controls inspector></pixel-relic>
    <pixel-relic src="a" loading="lazy" hidden></pixel-relic>`;
  const page = await embed(html, { a: reel("delay=2") });
  await page.waitForFunction(() => !!relic().nextSibling.shadowRoot.querySelector(".position"));
  await page.evaluate(() => {
    window.gone = [...document.querySelectorAll("pixel-relic")].map((each) => new WeakRef(each));
    document.querySelector("main").replaceChildren();
  });
  await eventually("the elements to be freed", async () => {
    await page.requestGC();
    return page.evaluate(() => gone.every((each) => !each.deref()));
  });
});

test("the error event has a code", MAIN_PATH, async ({ embed }) => {
  const files = {
    text: Buffer.from("hello"),
    cut: plan9("k8 0 0 1 2", [9]),
    huge: miff("columns=2000000 rows=2000000", []),
    font: Buffer.from("9 7\n0 9 a\n"),
  };
  const page = await embed("<pixel-relic>", files);
  const codeFor = (src) =>
    new Promise((resolve) => {
      relic().onerror = ({ code }) => resolve(code);
      relic().src = src;
    });
  const codes = [];
  for (const src of [...Object.keys(files), "missing", ""])
    codes.push(await page.evaluate(codeFor, src));
  assert.deepEqual(codes, [
    "unknown-format",
    "truncated",
    "limit",
    "unsupported",
    "unavailable",
    "unavailable",
  ]);
});

test("info and warnings are those that decode gives for the picture on show", async ({ embed }) => {
  const a = Buffer.concat([plan9("k8 0 0 1 2", [9, 9]), Buffer.from("left over")]);
  const page = await embed('<pixel-relic src="a">', { a });
  await eventsOf(page);
  const [shown, decoded] = await page.evaluate(async () => {
    const picture = await (await import("/dist/index.js")).decode("a");
    const summary = ({ info, warnings }) => [info.fields, info.channels, info.height, warnings];
    return [summary(relic()), summary(picture)];
  });
  assert.deepEqual(shown, decoded);
  assert.equal(shown[3].length, 1);
  await page.evaluate(() => relic().removeAttribute("src"));
  assert.deepEqual(await page.evaluate(() => [!relic().info, relic().warnings]), [true, []]);
});

test("a page can style each part", async ({ embed }) => {
  const html =
    '<pixel-relic src="a" controls inspector></pixel-relic><pixel-relic src="missing" alt="Gone">';
  const page = await embed(html, { a: dark });
  const parts = ["picture", "controls", "button", "inspector", "alt"];
  await page.evaluate((parts) => {
    const sheet = new CSSStyleSheet();
    for (const [index, part] of parts.entries())
      sheet.insertRule(`pixel-relic::part(${part}) { background: rgb(${index}, 2, 3) }`);
    document.adoptedStyleSheets = [sheet];
  }, parts);
  for (const [index, part] of parts.entries()) {
    const element = page.locator(`[part=${part}]`).visible().first();
    await eventually(part, async () => {
      const color = await element.evaluate((one) => getComputedStyle(one).backgroundColor);
      return color === `rgb(${index}, 2, 3)`;
    });
  }
});

test("a child <img> shows only until the element is defined", async ({ embed }) => {
  const html = '<pixel-relic src="a"><img alt="Stand-in" width="9" height="9"></pixel-relic>';
  const page = await embed(html, { a: dark }, { loadsElement: false });
  assert.equal(await page.locator("img").isVisible(), true);
  await page.evaluate(() => import("/dist/element.js").then(() => {}));
  assert.equal(await page.locator("img").isVisible(), false);
});
