// What is published: the package in dist/ and the static site in site/.

import { chmodSync, copyFileSync } from "node:fs";
import { join } from "node:path";
import { buildDeclarations } from "./package/declarations.mjs";
import { announce, packageCommand, root, run } from "./shell.mjs";
import { wasmFile } from "./wasm.mjs";

export async function buildOutputs() {
  await buildPackage();
  await buildSite();
}

async function buildPackage() {
  announce("Building the package");
  for (const part of ["library", "command"]) {
    await run([
      ...packageCommand("vite"),
      "build",
      "--config",
      `scripts/package/${part}.config.ts`,
    ]);
  }
  await buildDeclarations();
  copyFileSync(wasmFile, join(root, "dist", "pixelrelic.wasm"));
  chmodSync(join(root, "dist", "cli.js"), 0o755);
}

export async function buildSite() {
  announce("Building the site");
  await run([...packageCommand("vite"), "build"]);
}
