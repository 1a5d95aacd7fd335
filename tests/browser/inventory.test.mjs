// The gallery as an inventory of many files.

import assert from "node:assert/strict";
import { columns, greyPicfile, makeTree, miff, picfile, plan9 } from "../support.mjs";
import { drag, MAIN_PATH, test } from "./harness/index.mjs";
import { cardNames, drop, press, saved, settled, shows, text } from "./support.mjs";

const frame = miff("columns=2 rows=2", Buffer.alloc(12));
const FILES = [
  ["=1+1", greyPicfile(3, 2, 1)],
  ["cut", Buffer.concat([frame, frame]).subarray(0, -1)],
  ["notes", "words"],
  ["odd", Buffer.concat([greyPicfile(1, 1, 1), Buffer.from("more")])],
  // This file's second frame has the right length, but an index that the palette lacks.
  [
    "spoilt",
    Buffer.concat([frame, miff("class=PseudoClass colors=1 columns=1 rows=1", [1, 2, 3, 9])]),
  ],
];

test("damage anywhere in a file is marked, and can be filtered by", MAIN_PATH, async ({ page }) => {
  await drop(page, ...FILES);
  await shows(page, ".badge", "damaged warning damaged");
  for (const [condition, listed] of [
    ["Damaged", ["cut", "spoilt"]],
    ["Damaged or with warnings", ["cut", "odd", "spoilt"]],
    ["No problems", ["=1+1"]],
  ]) {
    await page.getByLabel("Filter by condition").selectOption(condition);
    await settled(page);
    assert.deepEqual(await cardNames(page), listed);
  }
});

test("the filter checks the files that are out of view too", async ({ page }) => {
  const sound = Array.from({ length: 200 }, (_, index) => [`${index}`, greyPicfile(1, 1, 1)]);
  await drop(
    page,
    ...sound,
    FILES[1],
    ["vast", miff(`columns=${2 ** 33} rows=1`, [])],
    ["rare", picfile("ccitt-g9", "WINDOW=0 0 1 1", [0])],
  );
  await page.getByLabel("Filter by condition").selectOption("Damaged");
  await shows(page, ".gallery output", "1 of 203 files · 2 could not be checked");
  assert.deepEqual(await cardNames(page), ["cut"]);
});

test(
  "the list is saved as CSV or JSON, whole or as it is filtered",
  MAIN_PATH,
  async ({ page, cleanup }) => {
    await drag(page, makeTree(cleanup, ...FILES));
    await shows(page, ".gallery output", "4 files");
    await drop(page, FILES[0]);
    await press(page, "Escape");
    const { name, bytes } = await saved(page, "Save the list as CSV");
    const lines = bytes.toString().trim().split("\r\n");
    assert.deepEqual([name, lines.length], ["files.csv", 7]);
    assert.equal(
      lines[0],
      "path,kind,bytes,width,height,frames,channels,compression,condition,problems",
    );
    assert.equal(lines[5], `"'=1+1","picfile",32,3,2,1,"8-bit gray","none","sound",""`);
    assert.equal(lines[6], `"tree/notes",,5,,,,,,"other kind",""`);

    await page.getByLabel("Filter by condition").selectOption("Damaged");
    await settled(page);
    const json = await saved(page, "Save the list as JSON");
    const [cut, ...others] = JSON.parse(json.bytes);
    assert.deepEqual(
      [json.name, cut.path, cut.frames, others.length],
      ["tree.json", "tree/cut", 2, 1],
    );
    assert.match(cut.problems[0], new RegExp(`at byte ${2 * frame.length - 1}`));
  },
);

/** Returns a subfont of two solid glyphs. The second is `width` pixels wide. */
function subfont(height, width) {
  const glyph = (x, advance) => [x, 0, 0, height, 0, advance];
  return Buffer.concat([
    plan9(`k8 0 0 ${4 + width} ${height}`, Buffer.alloc((4 + width) * height, 255)),
    Buffer.from(columns(2, height, height)),
    Buffer.from([...glyph(0, 4), ...glyph(4, width), ...glyph(4 + width, 0)]),
  ]);
}

test("fonts show at one scale with their metrics, and `font` finds only fonts", async ({
  page,
  cleanup,
}) => {
  const files = [
    ["a.font", "12 12\n65 66 small\n"],
    ["large", subfont(18, 6)],
    ["small", subfont(12, 4)],
  ];
  await drag(
    page,
    makeTree(cleanup, ...files.map(([name, bytes]) => [`font/${name}`, bytes]), ["font/x", frame]),
  );
  await shows(page, ".font-size", "12 px · monospaced 18 px · proportional 12 px · monospaced");
  const heights = await page.$$eval(".card .ink", (all) =>
    all.map(({ clientHeight }) => clientHeight),
  );
  assert.deepEqual(heights, [24, 36, 24]);

  await press(page, "/", ..."font");
  assert.deepEqual(await cardNames(page), ["a.font"]);
  await press(page, "/");
  assert.equal(await text(page, ".gallery output"), "4 files");
});

test("a font's thumbnail follows its subfonts", async ({ page }) => {
  await drop(page, ["a.font", "12 12\n65 66 small\n"], ["b.font", "12 12\n65 66 gone\n"]);
  await drop(page, ["small", subfont(12, 4)], ["large", subfont(18, 4)]);
  await shows(page, ".thumbnail", /^12 px · monospaced no subfonts here/);
});
