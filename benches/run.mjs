// Usage: npm run bench -- [part…] [input…]
//
// With no arguments, runs every benchmark on every input, in about fifteen minutes. A "part" is one
// benchmark, named by its key in `PARTS`. cases.mjs lists the inputs.

import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { announce, Failure, main, run } from "../scripts/shell.mjs";
import { batches } from "./batches.mjs";
import { browsing } from "./browsing.mjs";
import { CASES, DIGESTS, FOLDER } from "./cases.mjs";
import { comparing } from "./comparing.mjs";
import { extremes } from "./extremes.mjs";
import { coldStart, memory } from "./footprint.mjs";
import { longUse } from "./long-use.mjs";
import { native } from "./native.mjs";
import { pipes } from "./pipes.mjs";
import { scaling } from "./scaling.mjs";
import { size } from "./size.mjs";
import { speed } from "./speed.mjs";
import { viewer } from "./viewer.mjs";

/** @type {Record<string, (cases: import("./cases.mjs").Case[]) => Promise<void>>} */
const PARTS = {
  // Memory is measured first, since on Linux a child inherits the peak memory of its parent.
  memory,
  start: coldStart,
  extremes,
  pipes,
  size,
  node: (cases) => speed("Node", cases),
  chromium: (cases) => speed("Chromium", cases),
  native,
  scaling,
  batches,
  comparing,
  viewer,
  browsing,
  "long-use": longUse,
};

await main(async () => {
  const words = process.argv.slice(2);
  const known = [...Object.keys(PARTS), ...new Set(CASES.map(({ file }) => file))];
  const unknown = words.find((word) => !known.includes(word));
  if (unknown) throw new Failure(`${unknown} is none of: ${known.join(", ")}`);
  /** @type {<Item>(all: Item[], nameOf: (item: Item) => string) => Item[]} */
  const chosen = (all, nameOf) => {
    const named = all.filter((item) => words.includes(nameOf(item)));
    return named.length > 0 ? named : all;
  };

  if (![DIGESTS, ...CASES.map(({ file }) => join(FOLDER, file))].every(existsSync)) {
    announce("Making the inputs");
    await run([process.execPath, "benches/make-inputs.mjs"]);
  }
  console.log(`\n${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}`);
  const cases = chosen(CASES, ({ file }) => file);
  for (const [, measure] of chosen(Object.entries(PARTS), ([name]) => name)) await measure(cases);
});
