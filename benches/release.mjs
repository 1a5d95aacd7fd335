// The first release's viewer, built from the history, as a peer for today's.

import { existsSync, mkdirSync, rmSync } from "node:fs";
import { delimiter, join } from "node:path";
import { announce, root, run } from "../scripts/shell.mjs";
import { FOLDER } from "./cases.mjs";

const COMMIT = "315263e";

/** Returns the folder of its site. */
export async function releaseSite() {
  const checkout = join(FOLDER, "release");
  const [site, archive] = [join(checkout, "site"), join(checkout, "source.tar")];
  if (existsSync(join(site, "index.html"))) return site;
  announce(`Building the release, ${COMMIT} (a few minutes, once)`);
  rmSync(checkout, { recursive: true, force: true });
  mkdirSync(checkout, { recursive: true });
  await run(["git", "archive", "--output", archive, COMMIT]);
  await run(["tar", "-xf", archive, "-C", checkout]);
  // Its build finds our wasm-bindgen there, and need not install another.
  const PATH = [join(root, "target", "tools", "bin"), process.env.PATH].join(delimiter);
  await run([process.execPath, join(checkout, "scripts", "build.mjs")], { env: { PATH } });
  return site;
}
