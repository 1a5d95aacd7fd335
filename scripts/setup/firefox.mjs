// Finds or installs Firefox for the browser tests: a stock build, driven over WebDriver BiDi.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { announce, attempt, Failure, which } from "../shell.mjs";
import { aptInstall } from "./apt.mjs";

/** Returns the path of the browser's program. */
export async function ensureFirefox() {
  const chosen = process.env.FIREFOX;
  if (chosen && !existsSync(chosen)) throw new Failure(`FIREFOX names no file: ${chosen}`);
  const present = chosen || findFirefox();
  if (present) return present;

  announce("Installing Firefox for the browser tests");
  if (!(await aptInstall(["firefox-esr"])) && which("brew"))
    await attempt(["brew", "install", "--cask", "firefox"]);
  const installed = findFirefox();
  if (installed) return installed;
  throw new Failure("Install Firefox, or set FIREFOX to its path. See https://www.firefox.com");
}

/** @param {import("playwright-core").LaunchOptions} [options] */
export async function launchFirefox(options) {
  const { firefox } = await import("playwright-core");
  // Without this `channel` option, Playwright expects its own patched Firefox. package.json pins
  // Playwright to 1.64, since later versions send a command that Firefox ESR 153 lacks.
  const channel = "moz-firefox";
  return firefox.launch({ ...options, channel, executablePath: await ensureFirefox() });
}

function findFirefox() {
  const { PROGRAMFILES } = process.env;
  const candidates = [
    ...["firefox-esr", "firefox"].map(which),
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    PROGRAMFILES && join(PROGRAMFILES, "Mozilla Firefox/firefox.exe"),
  ];
  return candidates.find((path) => path && existsSync(path));
}
