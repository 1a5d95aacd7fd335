// Remakes docs/screenshot.png from the built site: npm run build && node scripts/screenshot.mjs

import { join } from "node:path";
import { preview } from "vite";
import { launchChromium } from "./setup/chromium.mjs";
import { root } from "./shell.mjs";

const server = await preview({ root, preview: { host: "127.0.0.1", port: 0 } });
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: 1200, height: 930 } });
await page.goto(`${server.resolvedUrls?.local[0]}?url=samples/dusk.bit`);
await page.getByRole("button", { name: /^chan/ }).click();
await page.locator(".canvas-holder").hover({ position: { x: 470, y: 230 } });
await page.locator(".samples", { hasText: "red" }).waitFor();
await page.waitForFunction(() => !document.querySelector("[aria-busy=true]"));
await page.screenshot({ path: join(root, "docs", "screenshot.png") });
await Promise.all([browser.close(), server.close()]);
