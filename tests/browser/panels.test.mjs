import assert from "node:assert/strict";
import { columns, greyPicfile, miff, picfile, plan9 } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { downloaded, MAIN_PATH, test } from "./harness/index.mjs";
import { pointAt } from "./screen.mjs";
import { click, drop, press, settled, shows, text } from "./support.mjs";

const tabs = (page) => text(page, "[role=tab]");

test("the summary and every field are shown, and can be copied", async ({ open }) => {
  const page = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  await drop(page, [
    "runs",
    miff("columns=100 rows=1 compression=RLE note=a note=b", [1, 2, 3, 99]),
  ]);
  const summary = "MIFF · ImageMagick 7 · 100 × 1 · 8-bit red, green, blue · RLE, 75:1 · 106 bytes";
  assert.equal(await text(page, ".summary"), summary);
  assert.equal(await tabs(page), "Header Pixels");
  assert.equal(
    await text(page, ".fields .name"),
    "columns rows compression note note id version alpha-trait",
  );
  assert.equal(await text(page, ".fields .default .name"), "id version alpha-trait");
  assert.equal(
    await text(page, ".fields li:first-child"),
    "columns 100 49–59 The width in pixels.",
  );

  const copied = async (label) => {
    await click(page, label);
    return page.evaluate(() => navigator.clipboard.readText());
  };
  assert.ok(
    (await copied("Copy as text")).startsWith(
      `runs\n${summary}\n\nid: ImageMagick\nversion: 1.0\n`,
    ),
  );
  const { format, frame } = JSON.parse(await copied("Copy as JSON"));
  assert.deepEqual([format, frame.width, frame.fields.at(-1).value], ["miff", 100, "b"]);

  await press(page, "i");
  assert.equal(await page.locator(".inspector, .dock").count(), 0);
});

test("a field lights its bytes, and bytes name their field", MAIN_PATH, async ({ page }) => {
  await drop(page, ["grey", greyPicfile(2, 2, 0xab)]);
  assert.equal(await text(page, ".map"), "header 26 bytes pixel data 4 bytes");
  await page.getByRole("button", { name: /^TYPE/ }).click();
  await shows(page, ".codes .selected", "54 59 50 45 3d 64 75 6d 70");

  const byte = (offset) => page.locator(`.codes [data-offset='${offset}']`);
  await byte(12).click();
  assert.equal(await text(page, ".caption"), "Byte 12 · header › WINDOW");
  assert.equal(await text(page, ".row[aria-current=true] .name"), "WINDOW");
  assert.equal(await page.locator(".codes .near").count(), "WINDOW=0 0 2 2".length - 1);
  await press(page, "Home", "ArrowRight");
  assert.equal(await text(page, ".row[aria-current=true] .name"), "TYPE");

  await byte(22).hover();
  await page.mouse.down();
  await byte(27).hover();
  await page.mouse.up();
  assert.equal(await text(page, ".caption"), "Bytes 22–27 (6 bytes) · header, pixel data › WINDOW");
});

test("a byte of another frame turns to that frame, and one of a distant field to its page", async ({
  page,
}) => {
  const many = Array.from({ length: 900 }, (_, index) => `key${index}=1`).join("\n");
  const file = Buffer.concat([
    greyPicfile(1, 1, 1),
    picfile("dump", `WINDOW=0 0 1 1\n${many}`, [2]),
  ]);
  await drop(page, ["two", file]);
  assert.match(await text(page, ".map"), /later frames/);
  await press(page, "h");
  await page.getByLabel("Go to offset").fill(`0x${file.indexOf("key800").toString(16)}`);
  await press(page, "Enter");
  assert.equal(await text(page, ".position"), "Frame 2 of 2");
  assert.equal(await text(page, ".row[aria-current=true] .name"), "key800");
  assert.equal(await text(page, ".pager"), "769–902 of 902");
});

test("a Plan 9 image shows its pixel's bits and its blocks", async ({ page }) => {
  const block = (bottom) => [columns(bottom, 3), [0x81, 0x1f, 0x84]];
  const parts = ["compressed\n", plan9("r5g6b5 0 7 1 9", []), ...block(8), ...block(9)];
  await drop(page, ["packed", Buffer.concat(parts.map((part) => Buffer.from(part)))]);
  await click(page, "Pixels", "tab");
  await pointAt(page, 0, 0);
  assert.equal(
    await text(page, ".bits"),
    "1 0 0 0 0 red 15–11 1 0 0 0 0 0 green 10–5 1 1 1 1 1 blue 4–0",
  );

  await press(page, "ArrowRight");
  assert.equal(await text(page, ".rows .name"), "rows 7 to 7 rows 8 to 8");
  await page.getByRole("button", { name: /^rows 8/ }).click();
  await shows(page, ".caption", "Bytes 98–124 (27 bytes) · pixel data");
});

test("a picfile's history is a tree", async ({ page }) => {
  const history = [" over a b", "  trace a", "   model", "  paint b"].map(
    (line) => `COMMAND=${line}`,
  );
  await drop(page, ["made", picfile("dump", ["WINDOW=0 0 1 1", ...history].join("\n"), [0])]);
  await click(page, "History", "tab");
  const tree = await page.$eval(".tree", function read(list) {
    return [...list.children].map(({ children: [row, inputs] }) =>
      inputs ? [row.textContent, read(inputs)] : row.textContent,
    );
  });
  assert.deepEqual(tree, [["over a b", [["trace a", ["model"]], "paint b"]]]);
});

test(
  "profiles are described, and download byte for byte under a harmless name",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, [
      "tagged.miff",
      miff("columns=1 rows=1 profile-xmp=4 profile-exe=2", Buffer.from("<x/>MZrgb")),
    ]);
    await click(page, "Profiles", "tab");
    assert.match(await text(page, ".profiles"), /^xmp 4 bytes \w.* Download exe 2 bytes/);
    const save = (index) => downloaded(page, () => page.getByText("Download").nth(index).click());
    assert.deepEqual(await save(0), { name: "tagged.xmp", bytes: Buffer.from("<x/>") });
    assert.deepEqual(await save(1), { name: "tagged.exe.bin", bytes: Buffer.from("MZ") });
  },
);

test("a palette is swatches with index and value, and follows the probe", async ({ page }) => {
  await drop(page, [
    "mapped",
    miff("class=PseudoClass colors=2 columns=2 rows=1", [255, 0, 0, 1, 2, 3, 0, 1]),
  ]);
  await click(page, "Palette", "tab");
  assert.equal(await text(page, ".swatches"), "0 #ff0000 1 #010203");
  const colors = await page.$$eval(".swatches .swatch", (all) =>
    all.map((one) => getComputedStyle(one).backgroundColor),
  );
  assert.deepEqual(colors, ["rgb(255, 0, 0)", "rgb(1, 2, 3)"]);
  await pointAt(page, 1, 0);
  await settled(page);
  assert.equal(await text(page, ".swatches [aria-current=true]"), "1 #010203");
});

test("each kind of section has its colour, in the map and in the hex view alike", async ({
  page,
}) => {
  await drop(page, ["a", miff("columns=1 rows=1 class=PseudoClass colors=1", [1, 2, 3, 0])]);
  await click(page, "Hex");
  await page.locator(".hex [data-section]").first().waitFor();
  const colorsIn = (selector) =>
    page.$$eval(`${selector} [data-section]`, (parts) => [
      ...new Set(parts.map((part) => getComputedStyle(part).getPropertyValue("--section"))),
    ]);
  assert.deepEqual(await colorsIn(".map"), ["#3e83f8", "#d9962b", "#30a46c"]);
  await eventually("the colours", async () => (await colorsIn(".hex")).length === 3);
  assert.deepEqual(await colorsIn(".hex"), await colorsIn(".map"));
});

test("a font's header explains its ranges once", async ({ page }) => {
  await drop(page, ["a.font", "9 7\n0 9 one\n10 19 two\n20 29 three\n"]);
  const rows = await page.locator(".fields .row").count();
  assert.deepEqual([rows, await page.locator(".fields .meaning").count()], [5, 3]);
});

test("the summary keeps a size on one line, and stays in place from frame to frame", async ({
  open,
}) => {
  const page = await open({ reducedMotion: "reduce" });
  const frame = (side, keys) =>
    miff(`columns=${side} rows=${side} page=160x120+1+1 ${keys}`, Buffer.alloc(3 * side * side));
  await drop(page, ["one", frame(100, "")]);
  assert.match(
    await page.textContent(".summary"),
    /100\u00a0×\u00a0100 on a page of 160\u00a0×\u00a0120/,
  );
  await drop(page, ["two", Buffer.concat([frame(1, "delay=5"), frame(100, "delay=5")])]);
  const places = () =>
    page.$$eval(".summary > *, [role=tablist]", (all) =>
      all.map((one) => [one.offsetLeft, one.offsetTop]),
    );
  const before = await places();
  await press(page, ".");
  assert.match(await text(page, ".summary"), /100 × 100/);
  assert.deepEqual(await places(), before);
});
