// Checks Node's version, and runs `npm ci` whenever the lock file has changed.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { announce, attempt, Failure, root } from "../shell.mjs";

export function requireNode() {
  const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);
  if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
    const needs = "Building needs Node 20.19, or 22.12 or later";
    throw new Failure(`${needs}; this is ${process.version}. See https://nodejs.org`);
  }
}

export async function ensurePackages() {
  const lock = readFileSync(join(root, "package-lock.json"));
  const digest = createHash("sha256").update(lock).digest("hex");
  const stamp = join(root, "node_modules", ".installed-lock");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  announce("Installing the npm packages");
  const npmScript = process.env.npm_execpath;
  const npm = npmScript?.endsWith("npm-cli.js") ? [process.execPath, npmScript] : ["npm"];
  // When this runs as npm's `prepare` script, `npm ci` inherits the outer npm command's flags.
  // These flags override them.
  const flags = [
    "--include=dev",
    "--ignore-scripts",
    "--no-dry-run",
    "--no-global",
    "--prefix",
    root,
  ];
  if (!(await attempt([...npm, "ci", ...flags]))) {
    throw new Failure("Could not install the npm packages. Run:\n\n  npm ci");
  }
  writeFileSync(stamp, digest);
}
