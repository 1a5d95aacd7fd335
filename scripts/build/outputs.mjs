// Builds what is published: the package in dist/ and the static site in site/.

import { chmodSync, copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { announce, packageCommand, root, run } from "../shell.mjs";
import { buildDeclarations } from "./package/declarations.mjs";
import { builtWasm, WASM_FILES } from "./wasm.mjs";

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
      `scripts/build/package/${part}.config.ts`,
    ]);
  }
  await buildDeclarations();
  for (const [module, file] of Object.entries(WASM_FILES)) {
    copyFileSync(builtWasm(module), join(root, "dist", file));
  }
  // Scripts that were written for the first release may run the command by this path.
  writeFileSync(join(root, "dist", "cli.js"), '#!/usr/bin/env node\nimport "./cli/main.cjs";\n');
  for (const script of ["cli/main.cjs", "cli.js"]) chmodSync(join(root, "dist", script), 0o755);
}

export async function buildSite() {
  announce("Building the site");
  await run([...packageCommand("vite"), "build"]);
}
