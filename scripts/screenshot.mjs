// Remakes docs/screenshot.png from the built site: npm run build && node scripts/screenshot.mjs

import { join } from "node:path";
import { preview } from "vite";
import { drawDusk } from "./dusk.mjs";
import { launchBrowser } from "./setup/browser.mjs";
import { root } from "./shell.mjs";

const [width, height] = [176, 132];
const columns = ["r8g8b8", 0, 0, width, height].map((word) => `${String(word).padStart(11)} `);
const rows = drawDusk(width, height).flatMap(([red, green, blue]) => [blue, green, red]);
const buffer = Buffer.concat([Buffer.from(columns.join("")), Buffer.from(rows)]);

const server = await preview({ root, preview: { host: "127.0.0.1", port: 0 } });
const browser = await launchBrowser();
const page = await browser.newPage({ viewport: { width: 1200, height: 640 } });
await page.goto(server.resolvedUrls?.local[0] ?? "");
await page.setInputFiles("#file", {
  name: "dusk.bit",
  mimeType: "application/octet-stream",
  buffer,
});
await page.waitForSelector("#viewer[aria-busy=false]");
await page.screenshot({ path: join(root, "docs", "screenshot.png") });
await Promise.all([browser.close(), server.close()]);
