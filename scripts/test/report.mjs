import { announce, Failure } from "../shell.mjs";

/** @typedef {import("./select.mjs").Selection} Selection */

/**
 * Runs every stage, whether or not the earlier ones pass, and then lists how each went.
 * @param {Selection[]} selections
 * @param {(selection: Selection) => Promise<void>} runTests
 */
export async function runStages(selections, runTests) {
  const lines = [];
  const failed = [];
  for (const selection of selections) {
    const { name } = selection.stage;
    const start = performance.now();
    let outcome = "passed";
    try {
      await runTests(selection);
    } catch (error) {
      console.error(error instanceof Failure ? `\n${error.message}` : error);
      outcome = "FAILED";
      failed.push(name);
    }
    const seconds = Math.round((performance.now() - start) / 1000);
    lines.push(`  ${name.padEnd(10)}${outcome} in ${seconds} s`);
  }
  announce("Stages");
  console.log(lines.join("\n"));
  if (failed.length > 0) throw new Failure(`These stages failed: ${failed.join(", ")}.`);
}
