import assert from "node:assert/strict";
import { rmSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { PNG } from "pngjs";
import { fixture, greyPicfile, makeTree, miff, plan9 } from "../support.mjs";
import { chromiumOnly, drag, MAIN_PATH, test } from "./harness/index.mjs";
import { levels } from "./screen.mjs";
import {
  cardNames,
  choose,
  click,
  closeAll,
  drop,
  press,
  resize,
  saved,
  settled,
  shows,
  text,
  traverse,
} from "./support.mjs";

const FOLDERS = chromiumOnly("hand over a real folder");

const FILES = [
  ["faces/b10", plan9("k8 0 0 1 1", [10])],
  ["faces/b9", plan9("k8 0 0 1 1", [9])],
  ["faces/deep/er/c", greyPicfile(2, 2, 77)],
  ["m", miff("columns=2 rows=1", [5, 5, 5])],
  ["README", "words"],
  ["faces/empty", ""],
];

function thumbnailLevel(page, name) {
  const canvas = page
    .locator(".card", { has: page.getByText(name, { exact: true }) })
    .locator("canvas");
  return canvas.evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
}

test(
  "a dropped folder becomes a gallery, with other kinds skipped",
  MAIN_PATH,
  async ({ page, cleanup }) => {
    await drag(page, makeTree(cleanup, ...FILES));
    await shows(page, ".gallery output", "4 files");
    assert.deepEqual(await cardNames(page), ["b9", "b10", "c", "m"]);
    assert.deepEqual(
      [await thumbnailLevel(page, "b10"), await thumbnailLevel(page, "c")],
      [10, 77],
    );
    await shows(page, ".card:has(.badge) strong", "m");
    await page.getByText("2 other files skipped").click();
    await shows(page, ".skipped li", "tree/faces/empty tree/README");
    assert.equal(await text(page, ".toasts"), "");
  },
);

test(
  "a chosen folder is filtered by path and format, and walked by keys",
  FOLDERS,
  async ({ page, cleanup }) => {
    await choose(page, "f", makeTree(cleanup, ...FILES));
    await shows(page, ".gallery output", "4 files");
    await press(page, "/", ..."FACES plan");
    assert.deepEqual(await cardNames(page), ["b9", "b10"]);
    assert.equal(await text(page, ".gallery output"), "2 of 4 files");

    await press(page, "ArrowDown", "ArrowRight", "ArrowRight", "Enter");
    assert.deepEqual([await levels(page), await text(page, ".place")], [[10], "2 of 2"]);
    await press(page, "]");
    assert.deepEqual(await levels(page), [9]);
    await press(page, "Escape");
    await press(page, "ArrowRight", "Enter");
    assert.deepEqual(await levels(page), [10]);
    await press(page, "/", ..." nine");
    assert.equal(await text(page, ".empty"), "No file matches.");
  },
);

test("a file that has changed or gone since it was listed is said to have", async ({
  page,
  cleanup,
}) => {
  const tree = makeTree(cleanup, ["changed", greyPicfile(1, 1, 1)], ["gone", greyPicfile(1, 1, 2)]);
  const [changed, gone] = ["changed", "gone"].map((name) => join(tree, name));
  await drag(page, changed, gone);
  await shows(page, ".gallery output", "2 files");
  await settled(page);
  writeFileSync(changed, greyPicfile(2, 1, 1));
  utimesSync(changed, 0, 0);
  rmSync(gone);
  for (const name of [/changed/, /gone/]) {
    await page.getByRole("option", { name }).click();
    await shows(page, ".failure", /^The file cannot be read: it may have been changed or moved/);
    await press(page, "Escape");
  }
});

test(
  "a file that cannot be read does not pass for one of another kind",
  chromiumOnly("hand over a file that has gone"),
  async ({ page }) => {
    const dropWithLostFile = async (bytes) => {
      const folder = await navigator.storage.getDirectory();
      const handle = await folder.getFileHandle("lost", { create: true });
      await new Blob(["TYPE=dump"]).stream().pipeTo(await handle.createWritable());
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(await handle.getFile());
      dataTransfer.items.add(new File(["words"], "notes"));
      for (const name of "ab") dataTransfer.items.add(new File([Uint8Array.from(bytes)], name));
      await folder.removeEntry("lost");
      dispatchEvent(Object.assign(new Event("drop"), { dataTransfer }));
    };
    await page.evaluate(dropWithLostFile, [...greyPicfile(1, 1, 1)]);
    await shows(page, ".toast", /^lost: the file cannot be read/);
    await page.getByText("1 unreadable file and 1 other file skipped").click();
    await shows(page, ".skipped li", /^lost: the file cannot be read.* notes$/);

    const { bytes } = await saved(page, /as a zip/);
    assert.match(strFromU8(unzipSync(bytes)["problems.txt"]), /^lost: the file cannot be read/);
  },
);

/** Drops a stand-in for a folder, since a test that runs as root can read every real one. */
function dropFolder(page, names) {
  const dropIt = ([names, bytes]) => {
    const refuse = (_, fail) => fail(new DOMException("", "NotReadableError"));
    const nodeOf = (name) => ({
      name,
      fullPath: `/top/${name}`,
      isFile: name !== "locked",
      isDirectory: name === "locked",
      createReader: () => ({ readEntries: refuse }),
      file: name === "lost" ? refuse : (give) => give(new File([Uint8Array.from(bytes)], name)),
    });
    const readEntries = (give) => give(names.splice(0).map(nodeOf));
    const folder = { isDirectory: true, createReader: () => ({ readEntries }) };
    const items = [{ webkitGetAsEntry: () => folder, getAsFile: () => null }];
    dispatchEvent(Object.assign(new Event("drop"), { dataTransfer: { types: ["Files"], items } }));
  };
  return page.evaluate(dropIt, [names, [...greyPicfile(1, 1, 1)]]);
}

test("what cannot be read in a dropped folder is named", async ({ page }) => {
  await dropFolder(page, ["a", "locked", "lost", "z"]);
  await shows(page, ".gallery output", "2 files");
  await shows(
    page,
    ".toast",
    "top/locked: the folder cannot be read. top/lost: the file cannot be read.",
  );
  await page.getByText("2 unreadable files skipped").click();
  await shows(page, ".skipped li", /^top\/locked: the folder .* top\/lost: the file /);

  await closeAll(page);
  await dropFolder(page, ["lost"]);
  await shows(page, ".toast", "top/lost: the file cannot be read.");
  assert.ok(await page.isVisible(".welcome"));
});

test(
  "no file of a dropped folder is lost for its name",
  chromiumOnly("drag a folder in"),
  async ({ page, cleanup }) => {
    const names = ["a.lnk", "b.", "c~", "d .url", "e:f", "g.scf/h", "plain"];
    const tree = makeTree(cleanup, ...names.map((name) => [`top/${name}`, greyPicfile(1, 1, 1)]));
    await drag(page, join(tree, "top"));
    await shows(page, ".gallery output", "7 files");
  },
);

test(
  "a zip of many files keeps their order, and each one's own picture",
  MAIN_PATH,
  async ({ page }) => {
    // The earlier files are larger, so they take longer to convert.
    const files = Array.from({ length: 12 }, (_, at) => [
      `f${10 + at}`,
      greyPicfile(600 - 50 * at, 300, at),
    ]);
    await drop(page, ...files);
    const zip = unzipSync((await saved(page, /as a zip/)).bytes);
    assert.deepEqual(Object.keys(zip), [...files.map(([name]) => `${name}.png`), "manifest.json"]);
    for (const [at, [name]] of files.entries()) {
      const { width, data } = PNG.sync.read(Buffer.from(zip[`${name}.png`]));
      assert.deepEqual([width, data[0]], [600 - 50 * at, at]);
    }
  },
);

test("the only known file among others opens by itself", async ({ page }) => {
  await drop(page, ["notes", "words"], ["picture", greyPicfile(1, 1, 4)]);
  assert.deepEqual(await levels(page), [4]);
  await closeAll(page);
  await drop(page, ["notes", "words"], ["more", "words"]);
  assert.match(await text(page, ".gallery"), /^2 other files skipped more notes None of these/);
});

test(
  "5,000 files are counted as they are found, and only those in view are on the page",
  FOLDERS,
  async ({ page, cleanup }) => {
    const files = Array.from({ length: 5000 }, (_, index) => [
      `${index}`,
      plan9("k8 0 0 1 1", [index % 251]),
    ]);
    const tallies = await page.evaluateHandle(() => {
      const seen = new Set();
      const note = () => seen.add(document.body.textContent.match(/Found [\d,]+/)?.[0]);
      new MutationObserver(note).observe(document.body, { subtree: true, characterData: true });
      return seen;
    });
    await drag(page, makeTree(cleanup, ...files));
    await page.getByText("5,000 files", { exact: true }).waitFor();
    assert.ok((await tallies.evaluate((seen) => seen.size)) >= 50);
    await press(page, "End");
    assert.equal(await thumbnailLevel(page, "4999"), 4999 % 251);
    assert.ok((await page.getByRole("option").count()) < 100);

    const scrolled = () => page.$eval(".gallery .grid", (grid) => grid.scrollTop);
    const before = await scrolled();
    await press(page, "Enter");
    await press(page, "Escape");
    assert.equal(await scrolled(), before);
  },
);

test("a resize keeps the same files in view, wherever the selection is", async ({ open }) => {
  const page = await open();
  await drop(
    page,
    ...Array.from({ length: 300 }, (_, index) => [`${index}`, greyPicfile(1, 1, 1)]),
  );
  await press(page, "Home");
  const card = page.getByRole("option", { name: /^160 / });
  await page.$eval(".gallery .grid", (grid) =>
    grid.scrollTo(0, 20 * grid.querySelector("[role=option]").offsetHeight),
  );
  await settled(page);
  const { y } = await card.boundingBox();
  for (const width of [1275, 700]) {
    await resize(page, width, 720);
    assert.equal((await card.boundingBox()).y, y);
  }
});

test("the filter tells subfonts from images, and a file that it hides has no place", async ({
  open,
}) => {
  const page = await open();
  await drop(page, ["a", plan9("k8 0 0 1 1", [1])], ["b", fixture("plan9/strip.subfont")]);
  await page.locator(".card").first().click();
  await traverse(page, -1);
  await press(page, "/", ..."subfont");
  assert.deepEqual(await cardNames(page), ["b"]);
  await traverse(page, 1);
  await shows(page, ".path", "a");
  assert.equal(await text(page, ".place"), "");
});

test("files that join a long gallery are scrolled to, and counted", async ({ page }) => {
  const dots = (prefix, count) =>
    Array.from({ length: count }, (_, at) => [`${prefix}${at}`, greyPicfile(1, 1, at)]);
  await drop(page, ...dots("old", 100));
  await drop(page, ...dots("new", 2));
  assert.equal(await text(page, ".toast"), "Added 2 files at the end of the list.");
  const { y, height } = await page
    .getByRole("option", { name: /^new0/, selected: true })
    .boundingBox();
  assert.ok(y > 0 && y + height <= 720);
});

test("long names that differ only in their middle show that part", async ({ page }) => {
  const nameOf = (take) => `render-of-the-harbour-take${take}-denoised-and-graded.pic`;
  await drop(page, ...[1, 2].map((take) => [nameOf(take), greyPicfile(1, 1, take)]));
  const wholePieces = await page.$$eval(".card strong > span", (pieces) =>
    pieces
      .filter((piece) => piece.scrollWidth <= piece.clientWidth)
      .filter(
        (piece) =>
          piece.getBoundingClientRect().right <= piece.parentNode.getBoundingClientRect().right,
      )
      .map(({ textContent }) => textContent),
  );
  assert.deepEqual(wholePieces, ["ke1-d", "ke2-d"]);
});

test("the menus offer what applies to the screen, and close after any choice", async ({ page }) => {
  const itemsOf = async (menu) => {
    await click(page, menu);
    const items = await page.locator(".menu:popover-open button").allInnerTexts();
    await press(page, "Escape");
    return items;
  };
  await drop(page, ["a", greyPicfile(1, 1, 1)], ["b", greyPicfile(1, 1, 2)]);
  assert.deepEqual(await itemsOf("Save"), [
    "Save 2 files as a zip of PNGs",
    "Save the list as CSV",
    "Save the list as JSON",
  ]);
  await page.locator(".card").first().click();
  assert.deepEqual(await itemsOf("Save"), ["Save as PNG", "Save as…", "Copy the picture"]);
  await click(page, "Open");
  await click(page, "Close all files");
  assert.equal(await page.locator(".menu:popover-open").count(), 0);
});
