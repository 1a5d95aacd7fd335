// Reports the download sizes, and magick-wasm's for comparison.

import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { launchChromium } from "../scripts/setup/chromium.mjs";
import {
  BUDGETS,
  convertingBytes,
  decodingBytes,
  firstScreenBytes,
  imagesScriptBytes,
} from "./downloads.mjs";
import { printRow, startTable, verdict } from "./report.mjs";
import { flatMiff } from "./synthetic.mjs";

/** @param {number} bytes */
const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`;

export async function size() {
  startTable("Downloads, gzipped", "For", "Size", "Goal");
  /** @type {(title: string, bytes: number, budget?: number) => void} */
  const report = (title, bytes, budget) =>
    printRow(title, kilobytes(bytes), budget ? verdict(kilobytes(budget), bytes <= budget) : "");

  const browser = await launchChromium();
  try {
    const file = flatMiff(1, 1, "colorspace=Lab");
    report("Decoding any file", await decodingBytes(browser, [file]), BUDGETS.decoding);
    report("The same, with `<pixel-relic>`", await decodingBytes(browser, [file], "/element.js"));
    report("`pixelrelic/images`", await imagesScriptBytes(browser, []), BUDGETS.imagesScript);
    report("The same, once it shows a picture", await imagesScriptBytes(browser, [file]));
    report("Converting any file", await convertingBytes(browser, file));
    report("The viewer's first screen", await firstScreenBytes(browser), BUDGETS.firstScreen);
  } finally {
    await browser.close();
  }
  const parts = ["", "/magick.wasm"].map((part) =>
    gzipSync(readFileSync(new URL(import.meta.resolve(`@imagemagick/magick-wasm${part}`)))),
  );
  report("magick-wasm", Buffer.concat(parts).length);
}
