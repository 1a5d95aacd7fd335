// Installs Debian packages. This works even on machines that can reach only package registries.

import { attempt, Failure, which } from "../shell.mjs";

let hasUpdated = false;

/**
 * Installs packages if this machine has apt, and returns whether that worked.
 * @param {string[]} packages
 */
export async function aptInstall(packages) {
  if (!which("apt-get")) return false;
  const sudo = process.getuid?.() === 0 ? [] : ["sudo"];
  const aptGet = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
  const command = [...sudo, "apt-get install", ...packages].join(" ");
  // During `npm install`, npm hides this script's output, so a password prompt from sudo would go
  // unseen. Fail with instructions instead.
  if (sudo.length > 0 && process.env.npm_lifecycle_event === "prepare") {
    throw new Failure(`The build needs system packages. Run this, and try again:\n\n  ${command}`);
  }
  console.log(command);
  if (!hasUpdated) hasUpdated = await attempt([...aptGet, "update"]);
  return attempt([...aptGet, "install", "--yes", "--no-install-recommends", ...packages]);
}
