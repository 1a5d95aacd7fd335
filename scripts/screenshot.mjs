// Remakes docs/screenshot.png from the built site: npm run build && node scripts/screenshot.mjs

import { join } from "node:path";
import { preview } from "vite";
import { launchChromium } from "./setup/chromium.mjs";
import { root } from "./shell.mjs";
import { LOOPBACK } from "./site/serve-folder.mjs";

const server = await preview({ root, preview: LOOPBACK });
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1280, height: 904 } });
await page.goto(`${server.resolvedUrls?.local[0]}?url=samples/stars.miff`);
await page.getByRole("button", { name: "Mark", exact: true }).click();
await page.getByRole("spinbutton", { name: "Stops" }).fill("2");
await page.locator(".canvas-holder").click({ position: { x: 345, y: 290 } });
await page.mouse.move(0, 0);
await page.locator(".samples", { hasText: "red" }).waitFor();
await page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
await page.screenshot({ path: join(root, "docs", "screenshot.png") });
await Promise.all([browser.close(), server.close()]);
