// Debian's packages: the way in on machines that reach nothing but package registries.

import { attempt, which } from "../shell.mjs";

let hasUpdated = false;

/**
 * Installs packages if this machine has apt, and says whether that worked.
 * @param {string[]} packages
 */
export async function aptInstall(packages) {
  if (!which("apt-get")) return false;
  const sudo = process.getuid?.() === 0 ? [] : ["sudo"];
  const aptGet = [...sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"];
  console.log(`${[...sudo, "apt-get install"].join(" ")} ${packages.join(" ")}`);
  if (!hasUpdated) hasUpdated = await attempt([...aptGet, "update"]);
  return attempt([...aptGet, "install", "--yes", "--no-install-recommends", ...packages]);
}
