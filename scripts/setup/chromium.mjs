// Finds or installs Chromium for the browser tests.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { announce, attempt, Failure, packageCommand, which } from "../shell.mjs";
import { aptInstall } from "./apt.mjs";

/** The name of Debian's package, and of its program. */
const SHELL = "chromium-headless-shell";

/**
 * Returns the path of the browser's program. The tests prefer the headless shell: it is Chromium
 * without the browser's own windows, and opens a page in a third of the time. The benchmarks need
 * the full Chromium.
 * @param {{ prefersShell?: boolean }} [options]
 */
export async function ensureChromium({ prefersShell = false } = {}) {
  const find = async () => (prefersShell && which(SHELL)) || findChromium();
  const withApt = () => aptInstall([prefersShell ? SHELL : "chromium", "fonts-dejavu-core"]);
  const chosen = process.env.CHROMIUM;
  if (chosen && !existsSync(chosen)) throw new Failure(`CHROMIUM names no file: ${chosen}`);
  const present = chosen || (await find());
  if (present) return present;

  announce("Installing Chromium for the browser tests");
  // As root, try apt first: it needs no password, and also installs the libraries that the browser
  // loads.
  const installers =
    process.getuid?.() === 0 ? [withApt, withPlaywright] : [withPlaywright, withApt];
  for (const install of installers) {
    const installed = (await install()) && (await find());
    if (installed) return installed;
  }
  const advice = "Set CHROMIUM to the path of Chrome or Chromium, or run:";
  throw new Failure(
    `Could not install a browser. ${advice}\n\n  npx playwright-core install chromium`,
  );
}

/**
 * Starts the browser without the background traffic that it would otherwise send.
 * @param {{ flags?: string[], prefersShell?: boolean }} [options]
 */
export async function launchChromium({ flags = [], prefersShell } = {}) {
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: await ensureChromium({ prefersShell }),
    args: ["--disable-quic", ...flags],
  });
}

function withPlaywright() {
  return attempt([...packageCommand("playwright-core"), "install", "--no-shell", "chromium"]);
}

async function findChromium() {
  const { chromium } = await import("playwright-core");
  const { PROGRAMFILES, LOCALAPPDATA } = process.env;
  const candidates = [
    ...["chromium", "google-chrome"].map(which),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ...[PROGRAMFILES, LOCALAPPDATA].map(
      (folder) => folder && join(folder, "Google/Chrome/Application/chrome.exe"),
    ),
    chromium.executablePath(),
  ];
  return candidates.find((path) => path && existsSync(path));
}
