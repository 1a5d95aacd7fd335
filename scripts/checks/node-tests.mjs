import { readdirSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "../shell.mjs";

/** For a whole file. It is only there so that a hang ends the run. */
const TIMEOUT_MS = 20 * 60_000;

/**
 * @param {string[]} folders Within tests/.
 * @param {{ concurrency?: number, env?: NodeJS.ProcessEnv, without?: string[] }} [options]
 */
export function nodeTests(folders, { concurrency, env, without = [] } = {}) {
  const files = folders.flatMap((folder) =>
    readdirSync(join(root, "tests", folder))
      .filter((name) => name.endsWith(".test.mjs") && !without.includes(name))
      .map((name) => join("tests", folder, name)),
  );
  const flags = ["--test", "--test-reporter=spec", `--test-timeout=${TIMEOUT_MS}`];
  if (concurrency) flags.push(`--test-concurrency=${concurrency}`);
  return run([process.execPath, ...flags, ...files], { env });
}
