// Remakes the manual's screenshots from the built site and its samples:
// npm run build && node scripts/screenshot.mjs

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { preview } from "vite";
import { launchChromium } from "./setup/chromium.mjs";
import { root } from "./shell.mjs";
import { LOOPBACK } from "./site/serve-folder.mjs";

/** @import { Page } from "@playwright/test" */

const SAMPLES = join(root, "site", "samples");
const COMMAND = join(root, "dist", "cli", "main.cjs");
const WIDTH = 1280;

const server = await preview({ root, preview: LOOPBACK });
const browser = await launchChromium();

/**
 * Opens some samples in the viewer, lets `arrange` set up the view, and saves `docs/<name>.png`.
 *
 * @param {string} name
 * @param {{ samples: string[], height: number }} contents
 * @param {(page: Page) => Promise<void>} arrange
 */
async function capture(name, { samples, height }, arrange) {
  const page = await browser.newPage({ viewport: { width: WIDTH, height } });
  const query = samples.map((sample) => `url=samples/${sample}`).join("&");
  await page.goto(`${server.resolvedUrls?.local[0]}?${query}`);
  await arrange(page);
  await page.mouse.move(0, 0);
  await page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
  await page.screenshot({ path: join(root, "docs", `${name}.png`) });
  await page.close();
}

/**
 * @param {Page} page
 * @param {string} name
 */
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();

/**
 * @param {Page} page
 * @param {{ x: number, y: number }} position The place to click, in CSS pixels.
 */
async function pinPixel(page, position) {
  await page.locator(".canvas-holder").click({ position });
  await page.locator(".samples", { hasText: "red" }).waitFor();
}

await capture("viewer", { samples: ["dusk.bit"], height: 904 }, async (page) => {
  await pinPixel(page, { x: 450, y: 350 });
  await page.locator(".fields").getByText("r5g6b5").click();
});

const everySample = readdirSync(SAMPLES).filter((name) => !name.endsWith(".webp"));
await capture("gallery", { samples: everySample, height: 520 }, async (page) => {
  const thumbnails = page.locator(".card canvas");
  await thumbnails.nth(everySample.length - 1).waitFor();
});

await capture("exposure", { samples: ["stars.miff"], height: 904 }, async (page) => {
  await press(page, "Mark");
  await page.getByRole("spinbutton", { name: "Stops" }).fill("2");
  await pinPixel(page, { x: 345, y: 290 });
});

await capture("comparing", { samples: ["dusk.bit"], height: 720 }, async (page) => {
  const convert = "convert dusk.bit - --format plan9 --chan m8 --dither --quiet".split(" ");
  const buffer = execFileSync(process.execPath, [COMMAND, ...convert], { cwd: SAMPLES });
  await press(page, "Compare");
  const chooser = page.waitForEvent("filechooser");
  await press(page, "Choose a file…");
  await (await chooser).setFiles({ name: "dithered.bit", mimeType: "", buffer });
  await press(page, "Wipe");
  await page.getByText("PSNR").waitFor();
});

await browser.close();
await server.close();
