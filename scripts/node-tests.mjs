import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "./shell.mjs";

/**
 * @param {string[]} folders Within tests/.
 * @param {string[]} flags
 */
export function nodeTests(folders, ...flags) {
  const files = folders.flatMap((folder) =>
    readdirSync(join(root, "tests", folder))
      .filter((name) => name.endsWith(".test.mjs"))
      .map((name) => join("tests", folder, name)),
  );
  return run([process.execPath, "--test", "--test-reporter=spec", ...flags, ...files]);
}
