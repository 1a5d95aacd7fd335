import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const WORKER = /new Worker\([^;]*?new URL\(["'`][^"'`]*?([\w-]+\.js)/g;
const IMPORT = /\b(?:from|import)\s*\(?["'`]\.\/([\w-]+\.js)/g;

/** Returns the worker entry scripts in a bundler's output that another script also imports. */
export function importedWorkerEntries(folder) {
  const code = readdirSync(folder)
    .filter((name) => name.endsWith(".js"))
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("\n");
  const namesOf = (pattern) => Array.from(code.matchAll(pattern), ([, name]) => name);
  const entries = namesOf(WORKER);
  const imported = namesOf(IMPORT);
  assert.ok(
    entries.length > 0 && imported.length > 0,
    "the patterns must fit the bundler's output",
  );
  return entries.filter((entry) => imported.includes(entry));
}
