// Builds the package's type declarations, keeping only those that its entry points import.

import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { packageCommand, root, run } from "../../shell.mjs";

const ENTRIES = ["lib/index", "lib/wasm-file", "element/index", "element/react", "images/index"];
const RELATIVE_IMPORT = /(?<=from ")(\..*?)\.tsx?(?=")/g;

const emitted = join(root, "target", "declarations");

export async function buildDeclarations() {
  rmSync(emitted, { recursive: true, force: true });
  await run([...packageCommand("typescript", "tsc"), "--project", "scripts/build/package"]);
  // tsc does not emit a file that is already a declaration.
  copyFileSync(join(root, "www/lib/wasm-file.d.ts"), join(emitted, "lib/wasm-file.d.ts"));
  for (const entry of ENTRIES) copyWithImports(entry);
}

/** @param {string} module */
function copyWithImports(module) {
  const target = join(root, "dist", "types", `${module}.d.ts`);
  if (existsSync(target)) return;
  const text = readFileSync(join(emitted, `${module}.d.ts`), "utf8");
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text.replace(RELATIVE_IMPORT, "$1.js"));
  for (const [, path = ""] of text.matchAll(RELATIVE_IMPORT))
    copyWithImports(join(dirname(module), path));
}
