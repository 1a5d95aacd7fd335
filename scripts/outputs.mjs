// What is published: the package in dist/ and the static site in site/.

import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { announce, packageCommand, root, run } from "./shell.mjs";
import { generated } from "./wasm.mjs";

export async function buildOutputs() {
  announce("Building the package");
  const dist = join(root, "dist");
  rmSync(dist, { recursive: true, force: true });
  await run([...packageCommand("typescript", "tsc"), "--project", "www/lib"]);
  for (const name of ["bindings.js", "module.js"]) {
    cpSync(join(generated, name), join(dist, "generated", name));
  }
  await buildSite();
}

export async function buildSite() {
  announce("Building the site");
  await run([...packageCommand("vite"), "build"]);
}
