// WebKitGTK for the browser tests. It has Safari's engine, and runs only on Linux.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { announce, Failure, which } from "../shell.mjs";
import { aptInstall } from "./apt.mjs";

const PACKAGES = ["webkit2gtk-driver", "xvfb"];

/** Returns the paths of the WebDriver server, the browser and Xvfb. */
export async function ensureWebKit() {
  const present = findWebKit();
  if (present) return present;

  announce("Installing WebKitGTK for the browser tests");
  await aptInstall(PACKAGES);
  const installed = findWebKit();
  if (installed) return installed;
  throw new Failure(
    `Install WebKitGTK's WebDriver and Xvfb. On Debian, they are ${PACKAGES.join(" and ")}.`,
  );
}

function findWebKit() {
  const driver = which("WebKitWebDriver");
  const screen = which("Xvfb");
  const browser = driver && findBrowser();
  return driver && browser && screen ? { driver, browser, screen } : undefined;
}

/**
 * Debian keeps the browser in its architecture's folder, and other systems in /usr/lib or
 * /usr/libexec.
 */
function findBrowser() {
  const architectures = readdirSync("/usr/lib").filter((name) => name.includes("-linux-"));
  const folders = [
    ...architectures.map((name) => join("/usr/lib", name)),
    "/usr/lib",
    "/usr/libexec",
  ];
  return folders.map((folder) => join(folder, "webkit2gtk-4.1", "MiniBrowser")).find(existsSync);
}
