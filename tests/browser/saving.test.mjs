import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { decode } from "pixelrelic";
import { PNG } from "pngjs";
import { ensureProgram } from "../../scripts/setup/programs.mjs";
import { listing, redsOf } from "../cli/support.mjs";
import { columns, fixture, greyPicfile, makeTree, miff, plan9, sha256 } from "../support.mjs";
import { chromiumOnly, downloaded, drag, MAIN_PATH, test } from "./harness/index.mjs";
import { levels } from "./screen.mjs";
import { click, closeAll, drop, press, saved, settled, shows, text } from "./support.mjs";

const readPng = (bytes) => PNG.sync.read(Buffer.from(bytes));
const reds = (bytes) => [...readPng(bytes).data].filter((_, at) => at % 4 === 0);

test(
  "a PNG holds the frame at its own depth or says what it lacks, or holds the channel on show",
  MAIN_PATH,
  async ({ page }) => {
    const name = "miff/im7-rgba16-rle.miff";
    await drop(page, ["glass.miff", fixture(name)]);
    const png = await saved(page, "Save as PNG");
    const { data } = await decode(fixture(name), { pixelFormat: "rgba16" });
    assert.deepEqual(
      [png.name, PNG.sync.read(png.bytes, { skipRescale: true }).data],
      ["glass.png", data],
    );

    await drop(page, ["inks", miff("columns=1 rows=1 colorspace=CMY", [1, 2, 3])]);
    assert.equal((await saved(page, "Save as PNG")).name, "inks.png");
    await shows(
      page,
      ".toast",
      'Saved inks.png, but not exactly. The colour space "CMY" is converted to sRGB.',
    );

    await drop(page, ["../latin1.7", miff("columns=2 rows=1", [1, 2, 3, 4, 5, 6])]);
    assert.equal(await text(page, ".toast"), "");
    await press(page, "c", "c");
    const green = await downloaded(page, () => page.keyboard.press("s"));
    assert.deepEqual([green.name, reds(green.bytes)], ["_._latin1.7-green.png", [2, 5]]);
  },
);

test("the picture goes to the clipboard", chromiumOnly("read the clipboard"), async ({ open }) => {
  const page = await open({ permissions: ["clipboard-read", "clipboard-write"] });
  await drop(page, ["two", miff("columns=2 rows=1", [1, 2, 3, 4, 5, 6])]);
  await press(page, "y");
  await shows(page, ".toast", "Copied the picture of two.");
  const bytes = await page.evaluate(async () => {
    const [item] = await navigator.clipboard.read();
    return [...new Uint8Array(await (await item.getType("image/png")).arrayBuffer())];
  });
  assert.deepEqual([...readPng(bytes).data], [1, 2, 3, 255, 4, 5, 6, 255]);
});

test("the browser accepts the picture for its clipboard", MAIN_PATH, async ({ page }) => {
  await drop(page, ["dot", greyPicfile(1, 1, 7)]);
  await click(page, "Save");
  await click(page, "Copy the picture");
  await shows(page, ".toast", "Copied the picture of dot.");
});

test(
  "a file from the disk is still open after it has been saved",
  MAIN_PATH,
  async ({ page, cleanup }) => {
    const tree = makeTree(cleanup, ["two", miff("columns=2 rows=1", [1, 2, 3, 4, 5, 6])]);
    await drag(page, join(tree, "two"));
    await shows(page, ".summary", /^MIFF/);
    await settled(page);
    assert.deepEqual(reds((await saved(page, "Save as PNG")).bytes), [1, 4]);
    await press(page, "c", "c");
    assert.deepEqual([await levels(page), await text(page, ".notices")], [[2, 5], ""]);
  },
);

test("all frames go into one zip, composed or as stored", MAIN_PATH, async ({ open }) => {
  const page = await open({ reducedMotion: "reduce" });
  const frames = [
    miff("columns=2 rows=1 delay=5", Buffer.alloc(6, 1)),
    miff("columns=1 rows=1 page=+1+0", [2, 2, 2]),
  ];
  await drop(page, ["film.miff", Buffer.concat(frames)]);
  const contents = async () => {
    const { name, bytes } = await saved(page, "Save 2 frames as a zip");
    const { "manifest.json": _, ...pictures } = unzipSync(bytes);
    return [name, ...Object.entries(pictures).map(([path, png]) => [path, reds(png)])];
  };
  assert.deepEqual(await contents(), ["film.zip", ["film-1.png", [1, 1]], ["film-2.png", [1, 2]]]);
  await click(page, "Composed");
  assert.deepEqual((await contents()).at(-1), ["film-2.png", [2]]);
});

test(
  "all files go into one zip, with their folders, distinct names, a manifest and a list of problems",
  MAIN_PATH,
  async ({ page, cleanup }) => {
    const tree = makeTree(
      cleanup,
      ["a.miff", miff("columns=1 rows=1", [1, 1, 1])],
      ["A.pic", greyPicfile(1, 1, 2)],
      ["sub/cut", greyPicfile(1, 2, 3).subarray(0, -1)],
      ["sub/odd", miff("columns=1 rows=1 colorspace=ICtCp", [1, 1, 1])],
      ["notes", "words"],
    );
    await drag(page, tree);
    await shows(page, ".gallery output", "4 files");
    const { name, bytes } = await saved(page, "Save 4 files");
    const { "problems.txt": problems, "manifest.json": manifest, ...pictures } = unzipSync(bytes);
    assert.equal(name, "tree.zip");
    assert.deepEqual(
      Object.entries(pictures).map(([path, png]) => [path, reds(png)]),
      [
        ["tree/a.png", [1]],
        ["tree/A (2).png", [2]],
        ["tree/sub/cut.png", [3, 0]],
      ],
    );
    assert.match(
      Buffer.from(problems).toString(),
      /^tree\/sub\/cut: the file ends.*\ntree\/sub\/odd: .*"ICtCp".*\n$/,
    );
    const { files, skipped } = JSON.parse(Buffer.from(manifest));
    const cause = "the file ends inside the pixel data (at byte 27)";
    assert.deepEqual(files.at(-1), {
      source: "tree/sub/cut",
      format: "picfile",
      output: "tree/sub/cut.png",
      width: 1,
      height: 2,
      size: pictures["tree/sub/cut.png"].length,
      sourceSha256: sha256(greyPicfile(1, 2, 3).subarray(0, -1)),
      outputSha256: sha256(pictures["tree/sub/cut.png"]),
      warnings: [cause],
      losses: [{ kind: "damage", message: `part of the file is lost: ${cause}` }],
    });
    assert.deepEqual(
      files.map(({ output }) => output),
      Object.keys(pictures),
    );
    assert.match(
      JSON.stringify(skipped),
      /"tree\/sub\/odd".*ICtCp.*"tree\/notes".*not a Plan 9 image/,
    );
    await shows(
      page,
      ".toast",
      /^Saved 3 pictures in tree.zip\. 2 files had problems.* 2 files skipped, and 1 picture could not be saved exactly/,
    );
  },
);

test(
  "a font is saved as the text on show, and in a zip as its glyphs",
  MAIN_PATH,
  async ({ page }) => {
    const inkOf = (bytes) => [...readPng(bytes).data].filter((_, at) => at % 4 === 3);
    const dot = Buffer.concat([
      plan9("k8 0 0 1 1", [255]),
      Buffer.from(`${columns(1, 1, 1)}\0\0\0\x01\0\x02\x01\0\0\0\0\0`),
    ]);
    await drop(page, ["dots.font", "1 1\n0x61 0x61 dot\n0x62 0x62 absent\n"], ["dot", dot]);
    await page.getByLabel("Text to preview").fill("aa");
    await settled(page);
    const text = await saved(page, "Save the text as PNG");
    assert.deepEqual([text.name, inkOf(text.bytes)], ["dots.font.png", [255, 0, 255, 0]]);

    await click(page, "All files");
    const entries = unzipSync((await saved(page, "Save 2 files")).bytes);
    assert.deepEqual(inkOf(entries["dots.font.png"]), [255, 0]);
    assert.match(`${Buffer.from(entries["manifest.json"])}`, /it lacks 1 subfont/);

    await closeAll(page);
    await drop(page, ["a.font", "1 1\n0 9 absent\n"], ["b.font", "1 1\n0 9 absent\n"]);
    await click(page, "Save");
    await page.getByRole("button", { name: "Save 2 files" }).click();
    await shows(page, ".toast", /There is no picture to save. a.font: none of the font's subfonts/);
  },
);

test("unzip keeps a zip's names, and a reader that cannot seek finds its pictures", async ({
  page,
  cleanup,
}) => {
  await ensureProgram("unzip");
  await drop(page, ["größe", greyPicfile(1, 1, 1)], ["画像", greyPicfile(1, 1, 2)]);
  const { bytes } = await saved(page, "Save 2 files");
  const cwd = makeTree(cleanup, ["all.zip", bytes]);
  const env = { ...process.env, LC_ALL: "C.UTF-8" };
  execFileSync("unzip", ["all.zip", "*.png", "-d", "out"], { cwd, env });
  assert.deepEqual(
    listing(join(cwd, "out")).map((name) => [name.normalize(), redsOf(cwd, "out", name)]),
    [
      ["größe.png", [1]],
      ["画像.png", [2]],
    ],
  );

  // funzip reads one entry from a pipe, so it is started at each local header but the manifest's.
  const streamed = [...bytes.toString("latin1").matchAll(/PK\cC\cD/g)]
    .slice(0, -1)
    .map(({ index }) =>
      reds(execFileSync("funzip", { input: bytes.subarray(index), stdio: "pipe" })),
    );
  assert.deepEqual(streamed, [[1], [2]]);
});

test("a PNG is saved even if its file is left at once", async ({ page }) => {
  await drop(page, ["large", greyPicfile(2500, 2000, 7)], ["small", greyPicfile(1, 1, 1)]);
  await page.locator(".card").first().click();
  await shows(page, ".summary", /2500 × 2000/);
  await settled(page);
  const { name, bytes } = await downloaded(page, () =>
    page.evaluate(() => {
      for (const key of "s]") dispatchEvent(new KeyboardEvent("keydown", { key }));
    }),
  );
  const { width, data } = readPng(bytes);
  assert.deepEqual([name, width, data.at(-2)], ["large.png", 2500, 7]);
});
