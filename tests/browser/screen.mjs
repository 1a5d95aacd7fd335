// Helpers that read the viewer's canvases.

import { press, settled, text } from "./support.mjs";

/**
 * Returns the opaque part of the stage, in device pixels. With the checker background, that is the
 * whole picture.
 */
export async function onStage(page) {
  const { base64, ...box } = await page.$eval(".canvas-holder canvas", (canvas) => {
    const context = canvas.getContext("2d");
    const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
    let first = 3;
    let last = data.length - 1;
    while (first < data.length && data[first] !== 255) first += 4;
    while (last > first && data[last] !== 255) last -= 4;
    if (first > last) return { x: 0, y: 0, width: 0, height: 0, base64: "" };
    const [[x, y], [right, bottom]] = [first, last].map((at) => [
      (at >> 2) % canvas.width,
      Math.floor(at / 4 / canvas.width),
    ]);
    const width = right - x + 1;
    const height = bottom - y + 1;
    const pixels = context.getImageData(x, y, width, height).data;
    let binary = "";
    for (let at = 0; at < pixels.length; at += 8192)
      binary += String.fromCharCode(...pixels.subarray(at, at + 8192));
    return { x, y, width, height, base64: btoa(binary) };
  });
  const data = Buffer.from(base64, "base64");
  const at = (x, y) => [...data.subarray((y * box.width + x) * 4).subarray(0, 3)];
  return { ...box, data, at };
}

/** Returns the picture's pixels at 100% zoom. */
export async function actualPixels(page) {
  await page.evaluate(() => document.activeElement.blur());
  await press(page, "1");
  return onStage(page);
}

/** Returns the red level of each pixel, at 100% zoom. */
export async function levels(page) {
  return [...(await actualPixels(page)).data].filter((_, at) => at % 4 === 0);
}

/** Returns how many of the stage's pixels have exactly this colour. */
export function countOnStage(page, color) {
  const count = (canvas, [red, green, blue]) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const [word] = new Uint32Array(Uint8Array.of(red, green, blue, 255).buffer);
    return new Uint32Array(data.buffer).filter((pixel) => pixel === word).length;
  };
  return page.$eval(".canvas-holder canvas", count, color);
}

/** Returns the texts that are drawn on the stage. Cycles the background to force a redraw. */
export async function writtenOnStage(page) {
  await page.$eval(".canvas-holder canvas", (canvas) => {
    const context = canvas.getContext("2d");
    const { fillText } = Object.getPrototypeOf(context);
    window.written = [];
    context.fillText = (text, x, y) => {
      if (!written.some((other) => other.x === x && other.y === y)) written.push({ text, x, y });
      fillText.call(context, text, x, y);
    };
  });
  await press(page, "b", "b", "b");
  return page.evaluate(() => written.map(({ text }) => text));
}

/**
 * Moves the mouse to the middle of a pixel of a picture that is wholly in view, at a whole zoom.
 */
export async function pointAt(page, x, y) {
  const zoom = Number.parseInt(await text(page, ".zoom"), 10) / 100;
  await page.mouse.move(0, 0);
  await settled(page);
  const picture = await onStage(page);
  const stage = await page.locator(".canvas-holder").boundingBox();
  const point = [stage.x + picture.x + (x + 0.5) * zoom, stage.y + picture.y + (y + 0.5) * zoom];
  await page.mouse.move(...point);
  await settled(page);
  return point;
}

/** Returns a small canvas of text as rows of `#` for full ink, `+` for some and `.` for none. */
export function inkOf(canvas) {
  return canvas.evaluate((canvas) => {
    const { data, width } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const marks = [...data]
      .filter((_, at) => at % 4 === 3)
      .map((ink) => ({ 0: ".", 255: "#" })[ink] ?? "+");
    return marks.join("").match(new RegExp(`.{${width}}`, "g"));
  });
}
