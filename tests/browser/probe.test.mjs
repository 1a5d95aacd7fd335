import assert from "node:assert/strict";
import { fixture, greyPicfile, miff, plan9 } from "../support.mjs";
import { chromiumOnly, MAIN_PATH, test } from "./harness/index.mjs";
import { onStage, pointAt } from "./screen.mjs";
import { click, drop, press, settled, text } from "./support.mjs";

async function probe(page, x, y) {
  await pointAt(page, x, y);
  return text(page, ".readout");
}

test(
  "the probe gives the file's coordinates, the stored samples and the colour",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, ["narrow", plan9("r5g6b5 -1 -40 1 -39", [0, 0, 0x1f, 0x84])]);
    assert.equal(await probe(page, 1, 0), "x 0 y -40 #8482ff red 16 green 32 blue 31");

    await drop(page, ["deep", miff("columns=1 rows=1 depth=16", [0xc8, 0xc9, 0, 1, 255, 255])]);
    assert.equal(await probe(page, 0, 0), "x 0 y 0 #c800ff red 51401 green 1 blue 65535");

    const floats = Buffer.from(Float32Array.of(0.1, 2.5, -1).buffer).swap32();
    await drop(page, [
      "floats",
      miff("columns=1 rows=1 depth=32 quantum:format=floating-point", floats),
    ]);
    assert.match(await probe(page, 0, 0), /red 0.1 green 2.5 blue -1$/);
  },
);

test(
  "values come from the decoder, where a canvas would lose them",
  MAIN_PATH,
  async ({ page }) => {
    const keys = "id=ImageMagick version=1.0 alpha-trait=Blend columns=1 rows=1\n\f\n:\x1a";
    await drop(page, ["faint", Buffer.concat([Buffer.from(keys), Buffer.of(10, 20, 30, 1)])]);
    assert.equal(await probe(page, 0, 0), "x 0 y 0 #0a141e01 red 10 green 20 blue 30 alpha 1");
  },
);

test("however a picture is turned, the probe finds the stored pixel that shows", async ({
  page,
}) => {
  const pixels = [0, 1, 2].flatMap((y) => [0, 1].flatMap((x) => [x, y, 0]));
  for (const turn of "TopLeft TopRight BottomRight BottomLeft LeftTop RightTop RightBottom LeftBottom".split(
    " ",
  )) {
    await drop(page, [turn, miff(`columns=2 rows=3 orientation=${turn}`, pixels)]);
    const [x, y] = (await onStage(page)).at(0, 0);
    assert.equal(
      await probe(page, 0, 0),
      `x ${x} y ${y} #0${x}0${y}00 red ${x} green ${y} blue 0`,
      turn,
    );
  }
});

test("keys and taps move the probe too", chromiumOnly("touch"), async ({ open }) => {
  const page = await open({ hasTouch: true });
  await drop(page, ["nine", plan9("k8 0 0 3 3", [1, 2, 3, 4, 5, 6, 7, 8, 9])]);
  const picture = await onStage(page);
  const stage = await page.locator(".canvas-holder").boundingBox();
  await press(page, "ArrowDown", "ArrowLeft", "ArrowLeft", "ArrowUp");
  assert.equal(await text(page, ".readout > span:not(.to-bytes)"), "x 0 y 0 #010101 gray 1");
  await page.touchscreen.tap(stage.x + picture.x + 20, stage.y + picture.y + 12);
  await settled(page);
  assert.equal(await text(page, ".readout > span:not(.to-bytes)"), "x 2 y 1 #060606 gray 6");
});

test("a pixel that damage took has no samples", async ({ page }) => {
  await drop(page, ["cut", greyPicfile(1, 2, 9).subarray(0, -1)]);
  assert.match(await probe(page, 0, 0), /gray 9$/);
  assert.match(await probe(page, 0, 1), /nothing is stored here$/);
});

test(
  "a montage names the tile under the pointer, and lists them all",
  MAIN_PATH,
  async ({ page }) => {
    await drop(page, ["montage", fixture("miff/im7-montage.miff")]);
    assert.match(await probe(page, 40, 5), /two\.pam$/);
    assert.equal(await page.getAttribute(".canvas-holder", "title"), "two.pam");
    assert.doesNotMatch(await probe(page, 40, 30), /pam/);

    await click(page, "Tiles", "tab");
    assert.equal(
      await text(page, ".rows"),
      "one.pam 36 × 24 at 0, 0 two.pam 36 × 24 at 36, 0 tile three.pam 36 × 24 at 0, 24",
    );
    const { x, y } = await onStage(page);
    await page.mouse.click(...(await pointAt(page, 40, 5)));
    await page.getByRole("button", { name: /^tile three/ }).click();
    await settled(page);
    const above = ([x, y]) => [
      ...document.querySelector(".canvas-holder canvas").getContext("2d").getImageData(x, y, 1, 1)
        .data,
    ];
    assert.deepEqual(await page.evaluate(above, [x + 50, y + 24 * 8 - 1]), [0xff, 0xd2, 0x3f, 255]);
  },
);
