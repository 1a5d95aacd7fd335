import assert from "node:assert/strict";
import { expect } from "@playwright/test";
import { PNG } from "pngjs";
import { firstLine, start } from "../cli/support.mjs";
import { columns, dotSubfont, makeTree, plan9 } from "../support.mjs";
import { drag, MAIN_PATH, test } from "./harness/index.mjs";
import { inkOf } from "./screen.mjs";
import { cardNames, click, drop, saved, shows, text } from "./support.mjs";

/** `rows` holds the strip's pixels. Each glyph is its first column, left offset and width. */
function subfont(rows, ascent, glyphs, chan = "k8") {
  const width = rows[0].length;
  const height = rows.length;
  const pixels = [...rows.join("")].map((mark) => ({ ".": 0, "+": 128, "#": 255 })[mark]);
  const table = [...glyphs, [width, 0, 0]].flatMap(([x, left, advance]) => [
    x,
    0,
    0,
    height,
    left,
    advance,
  ]);
  const parts = [
    plan9(`${chan} 0 0 ${width} ${height}`, pixels),
    columns(glyphs.length, height, ascent),
    table,
  ];
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

const LETTERS = [
  ["##.#", "#.+#", "#..#"],
  3,
  [
    [0, 0, 3],
    [2, 1, 4],
    [4, 0, 0],
  ],
];
const DOT = subfont(["#"], 1, [[0, 0, 2]]);

/** Types `characters`, and waits until the preview shows the `expected` rows. */
async function typesets(page, characters, expected) {
  await page.getByLabel("Text to preview").fill(characters);
  await expect.poll(() => inkOf(page.locator(".proof canvas").first())).toEqual(expected);
}

test(
  "a subfont shows each glyph with its metrics, and sets typed text",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, ["letters.0061", subfont(...LETTERS)]);
    assert.match(await text(page, ".summary"), /^Plan 9 subfont .* 3 glyphs/);
    await shows(page, ".glyph", "0061 3 px 0062 4 px 0063 –");
    assert.deepEqual(await inkOf(page.locator(".glyph canvas").nth(1)), ["..#.", ".+#.", "..#."]);
    await page.getByRole("option", { name: /0062/ }).click();
    await shows(page, ".metrics", "U+0062 b · glyph 1 · width 4 · left 1 · columns 2–3 · rows 0–2");

    await typesets(page, "abc", ["##...#.", "#...+#.", "#....#."]);
    await shows(page, ".lacking", "No glyph for U+0063");
    await page.getByLabel("Starts at").fill("30");
    await typesets(page, "0", ["##.", "#..", "#.."]);
  },
);

test("an old subfont's ink is the same, though its picture is inverted", async ({ page }) => {
  await drop(page, ["old.0061", subfont(...LETTERS, "3")]);
  await typesets(page, "a", ["##.", "#..", "#.."]);
});

test(
  "a font sets text across its subfonts on one baseline, and lists those it lacks",
  MAIN_PATH,
  async ({ page }) => {
    const font =
      "3 3\n0x62 0x62 dot\n0x61 0x63 letters\n0x78 0x78 1 letters\n0x2190 0x2190 ../other/arrow\n";
    await drop(page, ["my.font", font], ["letters.1", subfont(...LETTERS)], ["dot", DOT]);
    assert.match(await text(page, ".notices"), /^1 subfont missing: \.\.\/other\/arrow\./);
    await shows(page, ".glyph", "0061 3 px 0062 2 px 0063 – 0078 4 px");
    await typesets(page, "abx", ["##.....#.", "#.....+#.", "#..#...#."]);
    await click(page, "Subfonts", "tab");
    assert.equal(await text(page, ".row .bytes"), "found found found missing");

    await drop(page, ["arrow", DOT]);
    assert.equal(await text(page, ".notices"), "");
    await typesets(page, "←", ["..", "..", "#."]);
  },
);

test(
  "in a tree, a font's paths pick among subfonts of the same name",
  MAIN_PATH,
  async ({ page, cleanup }) => {
    const font =
      "1 1\n0x61 0x61 ../wide/sub\n0x62 0x62 /lib/font/bit/thin/sub\n0x63 0x63 ../gone/sub\n0x64 0x64 notes\n";
    const wide = subfont(["###"], 1, [[0, 0, 4]]);
    await drag(
      page,
      makeTree(
        cleanup,
        ["thin/a.font", font],
        ["thin/sub", DOT],
        ["wide/sub", wide],
        ["thin/notes", "words"],
      ),
    );
    await shows(page, ".notices", /^1 subfont missing: \.\.\/gone\/sub/);
    await typesets(page, "ab", ["###.#."]);
    await click(page, "Subfonts", "tab");
    await shows(page, ".row .bytes", "found found missing not a readable subfont");

    await click(page, "All files");
    assert.deepEqual(
      await inkOf(page.getByRole("option", { name: /^a\.font/ }).locator("canvas")),
      ["###.#."],
    );
  },
);

test("a font alone is no failure", async ({ page }) => {
  await drop(page, ["unicode.font", "13 10\n0x20 0x7e ../latin\n"]);
  assert.match(await text(page, ".summary"), /^Plan 9 font · 1 range ·/);
  assert.match(await text(page, ".fields"), /range 0x20 0x7e \.\.\/latin/);
  assert.equal(await page.locator(".failure").count(), 0);
});

test("`view x.font` shows the glyphs, from subfonts of one name in two folders", async ({
  visit,
  cleanup,
}) => {
  const font = "1 1\n0x61 0x61 dot\n0x62 0x62 ../wide/dot\n0x63 0x63 /lib/font/bit/wider/dot\n";
  const subfonts = ["pelm", "wide", "wider"].map((folder, index) => [
    `${folder}/dot`,
    dotSubfont(index + 2),
  ]);
  const tree = makeTree(cleanup, ["pelm/x.font", font], ...subfonts);
  const { stdout } = start(cleanup, tree, ["view", "--no-open", "pelm/x.font"]);
  const page = await visit({ url: await firstLine(stdout) });
  await shows(page, ".glyph", "0061 2 px 0062 3 px 0063 4 px");
});

test("a subfont takes its first character from a font beside it, and its text can be saved", async ({
  page,
}) => {
  await drop(page, ["letters", subfont(...LETTERS)]);
  assert.equal(await page.getByLabel("Starts at").inputValue(), "0000");
  await drop(page, ["greek.font", "3 3\n0x3b2 0x3b3 1 letters\n"]);
  await click(page, "Previous file");
  await expect(page.getByLabel("Starts at")).toHaveValue("03B1");
  await typesets(page, "α", ["##.", "#..", "#.."]);
  const { name, bytes } = await saved(page, "Save the text as PNG");
  const { width, height } = PNG.sync.read(Buffer.from(bytes));
  assert.deepEqual([name, width, height], ["letters-text.png", 3, 3]);
});

test("the gallery's filter, and so its list, can choose fonts by their spacing", async ({
  page,
}) => {
  await drop(
    page,
    ["even.font", "3 3\n0x61 0x61 letters.0061\n"],
    ["uneven.font", "3 3\n0x61 0x62 letters.0061\n"],
    ["letters.0061", subfont(...LETTERS)],
    ["picture", plan9("k8 0 0 1 1", [0])],
  );
  await page.getByRole("searchbox").fill("proportional");
  await expect.poll(() => cardNames(page)).toEqual(["letters.0061", "uneven.font"]);
  await page.getByRole("searchbox").fill("monospaced");
  await expect.poll(() => cardNames(page)).toEqual(["even.font"]);
  const rows = JSON.parse((await saved(page, "Save the list as JSON")).bytes);
  assert.deepEqual(
    rows.map(({ path }) => path),
    ["even.font"],
  );
});
