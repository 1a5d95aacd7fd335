import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import {
  expectedFrames,
  fixture,
  greyPicfile,
  makeTree,
  miff,
  picfile,
  summarise,
} from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { drag, MAIN_PATH, test } from "./harness/index.mjs";
import { actualPixels, levels, onStage } from "./screen.mjs";
import { choose, click, drop, handOver, listen, press, settled, shows, text } from "./support.mjs";

for (const [name, format] of [
  ["plan9/r8g8b8-gradient-68x41-at3_0-z.bit", "Plan 9 image"],
  ["picfile/runcode-negative-window.pic", "picfile"],
  ["plan9-text/face-2bit.txt", "Plan 9 text picture"],
  ["miff/im7-rgb16-bzip.miff", "MIFF"],
]) {
  test(`a dropped ${format} is painted, whatever it is called`, MAIN_PATH, async ({ page }) => {
    await drop(page, ["misleading.png", fixture(name)]);
    assert.deepEqual(summarise(await actualPixels(page)), expectedFrames(name)[0]);
    assert.equal(await text(page, ".summary strong"), format);
    assert.equal(await text(page, ".notices"), "");
    assert.equal(await page.title(), "misleading.png – pixelrelic");
  });
}

test(
  "the empty page says what it opens, and each sample opens without a warning",
  MAIN_PATH,
  async ({ open }) => {
    const page = await open({ reducedMotion: "reduce" });
    assert.match(
      await text(page, ".welcome > :is(h2, p)"),
      /^A viewer for Plan 9.*picfiles.*MIFF.*nothing is uploaded/,
    );
    const widths = await page.$$eval(".samples img", (images) =>
      Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth))),
    );
    assert.ok(widths.every((width) => width > 100));
    const summaries = [
      /^Plan 9 image.*LZ77/,
      /^picfile.*alpha/,
      /^MIFF.*Zip/,
      /^MIFF.*32-bit float/,
      /60 frames/,
      /^Plan 9 font/,
      /48 × 48/,
    ];
    assert.equal(widths.length, summaries.length);
    for (const [index, summary] of summaries.entries()) {
      await page.locator(".welcome li button").nth(index).click();
      await shows(page, ".summary", summary);
      await settled(page);
      assert.equal(await text(page, ".notices"), "");
      await click(page, "pixelrelic");
    }
  },
);

test("a file can be chosen by keyboard, twice over", async ({ page }) => {
  for (const level of [7, 8]) {
    await choose(page, "o", {
      name: "same",
      mimeType: "text/plain",
      buffer: greyPicfile(1, 1, level),
    });
    await settled(page);
    assert.deepEqual(await levels(page), [level]);
  }
});

test("a file or a face's text can be pasted, and other text closes nothing", async ({ open }) => {
  const page = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  const paste = async (content) => {
    await page.evaluate((content) => navigator.clipboard.writeText(content), content);
    await press(page, "ControlOrMeta+v");
  };
  await paste(fixture("plan9-text/face-2bit.txt").toString());
  assert.deepEqual(
    summarise(await actualPixels(page)),
    expectedFrames("plan9-text/face-2bit.txt")[0],
  );

  await handOver(page, "paste", [["pasted", greyPicfile(1, 1, 5)]]);
  await settled(page);
  await paste("a shopping list");
  await shows(page, ".toast", /not a Plan 9 face/);
  assert.deepEqual(await levels(page), [5]);
});

test("?url= opens a remote file, and sends no cookie or referrer", async ({ open, cleanup }) => {
  const seen = [];
  const origin = await listen(cleanup, ({ headers }, response) => {
    seen.push([headers.cookie, headers.referer]);
    response.setHeader("Access-Control-Allow-Origin", "*").end(greyPicfile(1, 1, 33));
  });
  const page = await open({ allowed: origin });
  await page.context().addCookies([{ name: "secret", value: "1", url: origin }]);
  await page.goto(`${page.url()}?url=${encodeURIComponent(`${origin}/a%20b.pic`)}`);
  await settled(page);
  assert.deepEqual(await levels(page), [33]);
  assert.equal(await text(page, ".path"), "a b.pic");
  assert.deepEqual(seen, [[undefined, undefined]]);
});

test("a dropped file shows, though a linked one on show has its path", async ({
  visit,
  cleanup,
}) => {
  const allowed = await listen(cleanup, (_, response) => {
    response.setHeader("Access-Control-Allow-Origin", "*").end(greyPicfile(1, 1, 33));
  });
  const page = await visit({ query: `?url=${allowed}/a`, allowed });
  await shows(page, ".path", "a");
  await drop(page, ["a", greyPicfile(1, 1, 44)]);
  assert.deepEqual([await text(page, ".place"), await levels(page)], ["2 of 2", [44]]);
});

test("?url= sends no cookie to the viewer's own origin either", async ({ open }) => {
  const page = await open();
  await page.context().addCookies([{ name: "secret", value: "1", url: page.url() }]);
  const cookies = [];
  await page.route("**/own.pic", async (route) => {
    cookies.push(await route.request().headerValue("cookie"));
    await route.fulfill({ body: greyPicfile(1, 1, 33) });
  });
  await page.evaluate(() => fetch("own.pic").then(() => {}));
  await page.goto(`${page.url()}?url=.%2Fown.pic`);
  await settled(page);
  assert.deepEqual(await levels(page), [33]);
  assert.deepEqual(cookies, ["secret=1", null]);
});

test("?url= says why it failed", async ({ open, cleanup }) => {
  const origin = await listen(cleanup, (request, response) => {
    if (request.url === "/dead") return request.socket.destroy();
    if (request.url === "/gone") response.writeHead(404, { "Access-Control-Allow-Origin": "*" });
    response.end("x");
  });
  const page = await open({ allowed: origin });
  const site = page.url();
  for (const [url, message] of [
    [
      `${origin}/private`,
      /does not let other sites read this file \(CORS\).*Access-Control-Allow-Origin/,
    ],
    [`${origin}/gone`, /HTTP 404/],
    [`${origin}/dead`, /cannot be reached/],
    ["data:,0x00", /: only http and https/],
    ["javascript:void 0", /: only http and https/],
    [`blob:${origin}/none`, /: only http and https/],
    [origin.replace("//", "//me:secret@"), /user name or password/],
  ]) {
    await page.goto(`${site}?url=${encodeURIComponent(url)}`);
    await shows(page, ".toast", message);
  }
});

test("of several addresses the good ones open, and a reload opens them again without the local files", async ({
  open,
}) => {
  const page = await open({
    query: "?url=samples/dusk.bit&url=gone&url=samples/owl.face&url=lost",
  });
  await shows(page, ".gallery output", "2 files");
  assert.match(
    await text(page, ".toast"),
    /^gone: .* HTTP 404 for \/gone\. lost: .* HTTP 404 for \/lost\.$/,
  );
  await page.locator(".card").first().click();
  await drop(page, ["local", greyPicfile(1, 1, 1)]);
  await page.reload();
  await shows(page, ".gallery output", "2 files");
  assert.match(await text(page, ".toast"), /^Local files have to be opened again/);
});

test("a download shows progress, and ends when it is cancelled or overtaken", async ({
  open,
  cleanup,
}) => {
  const closings = [];
  const origin = await listen(cleanup, (_, response) => {
    closings.push(new Promise((closed) => response.on("close", closed)));
    response.writeHead(200, {
      "Access-Control-Allow-Origin": "*",
      "Content-Length": 8000,
      "Content-Type": "image/x-miff",
    });
    response.write(Buffer.alloc(2000));
  });
  const page = await open({ allowed: origin, query: `?url=${origin}/slow` });
  await shows(page, ".progress", /^Downloading, 2 KB/);
  assert.equal(await page.getAttribute("progress", "value"), "0.25");
  await click(page, "Cancel");
  await closings[0];
  assert.equal(await text(page, ".toasts"), "");

  await page.reload();
  await shows(page, ".progress", /^Downloading, 2 KB/);
  await drop(page, ["quick", greyPicfile(1, 1, 2)]);
  await closings[1];
  assert.deepEqual(await levels(page), [2]);
});

test(
  "a cut file shows its rows, under a banner that leads to the byte",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, ["cut", greyPicfile(1, 2, 9).subarray(0, -1)]);
    const [read, lost] = await levels(page);
    assert.equal(read, 9);
    assert.ok([204, 255].includes(lost));
    assert.equal(await text(page, ".notices"), "The file ends inside the pixel data. Show byte 27");
    await click(page, "Show byte 27");
    assert.equal(await text(page, ".caption"), "Byte 27 · the end of the file");
    await shows(page, ".codes .selected", "∎");
  },
);

test("a file of another kind gets its cause, and the page goes on working", async ({
  page,
  cleanup,
}) => {
  await drop(page, ["first", greyPicfile(1, 1, 1)]);
  await drop(page, ["notes.txt", "not a picture"]);
  assert.match(await text(page, ".notices"), /^The file is not a Plan 9 image.*\. Show byte 0$/);
  assert.ok((await page.isHidden(".canvas-holder")) && (await page.isHidden(".inspector")));
  await drag(page, makeTree(cleanup));
  await shows(page, ".toast", "No files were found.");
  await drop(page, ["second", greyPicfile(1, 1, 2)]);
  assert.deepEqual(await levels(page), [2]);
  assert.equal(await text(page, ".notices, .toasts"), "");
});

test("a file over a limit gets no advice that only a program could follow", async ({ page }) => {
  await drop(page, ["vast", miff("columns=2000000 rows=2000000", [])]);
  assert.match(
    await text(page, ".failure"),
    /pixels in a frame, which exceeds the viewer's limits/,
  );
});

test("an unsupported file still shows its header, and any stored channels", async ({ page }) => {
  await drop(page, ["other", picfile("tiff", "WINDOW=0 0 1 1", [])]);
  assert.match(await text(page, ".notices"), /"tiff" is not supported/);
  assert.match(await text(page, ".fields"), /WINDOW 0 0 1 1/);

  await drop(page, ["odd", miff("columns=1 rows=1 colorspace=ICtCp", [40, 50, 60])]);
  assert.match(await text(page, ".notices"), /"ICtCp" is not supported/);
  await press(page, "c");
  assert.deepEqual(await levels(page), [40]);
});

test("a wrapped file opens, and its bytes are those inside", MAIN_PATH, async ({ page }) => {
  const file = Buffer.concat([
    Buffer.from(`{${" ".repeat(9000)}}`),
    miff("columns=1 rows=1", [1, 2, 3]),
  ]);
  await drop(page, ["x.miff.gz", gzipSync(file)]);
  assert.deepEqual((await actualPixels(page)).at(0, 0), [1, 2, 3]);
  assert.match(await text(page, ".summary"), /^MIFF .* 9.08 KB · \d+ bytes in gzip$/);
  await page.getByRole("button", { name: /^pixel data/ }).click();
  await shows(page, ".codes .selected", "01 02 03");

  await drop(page, ["cut.gz", gzipSync(greyPicfile(100, 100, 3), { level: 0 }).subarray(0, 5000)]);
  assert.match(await text(page, ".notices"), /gzip/);
  assert.deepEqual((await onStage(page)).at(0, 0), [3, 3, 3]);
});

test("files that have been closed are freed, also those closed while being read", async ({
  open,
}) => {
  const page = await open();
  await page.evaluate(() => {
    window.dropped = [];
    const note = ({ dataTransfer }) => dropped.push(new WeakRef(dataTransfer.files[0]));
    document.addEventListener("drop", note, true);
  });
  const slow = gzipSync(greyPicfile(6000, 6000, 1));
  for (let level = 2; level < 12; level++) {
    await page.keyboard.press("q");
    if (level % 3 === 0) {
      await handOver(page, "drop", [["slow", slow]]);
      await shows(page, ".path", "slow");
      await page.keyboard.press("q");
    }
    await drop(page, [`quick ${level}`, greyPicfile(1, 1, level)]);
  }
  assert.deepEqual(await levels(page), [11]);
  await eventually("all but the last file and worker to be freed", async () => {
    await page.requestGC();
    const alive = await page.evaluate(() => dropped.flatMap((each) => each.deref()?.name ?? []));
    return `${alive}` === "quick 11" && page.workers().length === 1;
  });
});

test("an earlier file never replaces a later one", async ({ open }) => {
  const page = await open();
  // Hold back the request for the earlier picture until the later picture shows.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (request) {
      if (request.method !== "show" || window.release) return postMessage.call(this, request);
      window.release = () => postMessage.call(this, request);
    };
  });
  await handOver(page, "drop", [["earlier", greyPicfile(1, 1, 1)]]);
  await page.waitForFunction(() => Boolean(window.release));
  const earlier = await eventually("its worker", () => page.workers()[0]);
  await drop(page, ["later", greyPicfile(1, 1, 2)]);
  await page.evaluate(() => release());
  await settled(page);
  assert.deepEqual(await levels(page), [2]);
  await eventually("the earlier file's worker to end", () => !page.workers().includes(earlier));
});
