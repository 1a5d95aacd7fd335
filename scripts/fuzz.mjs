// npm run fuzz -- [minutes] [target ...]
//
// The fuzzers run natively, on the same SIMD source as the wasm. Overflow checks are on, in the
// dependencies too.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { SEEDS } from "../fuzz/seeds.mjs";
import { announce, Failure, main, output, root, run } from "./shell.mjs";

// No sanitizer is used: the crate has no `unsafe` for one to check, and without one the fuzzers
// build on stable Rust.
const BUILD = ["--release", "--debug-assertions", "--sanitizer", "none"];
const CAPS = ["-timeout=5", "-rss_limit_mb=512", "-malloc_limit_mb=128", "-max_len=8192"];

await main(async () => {
  const [minutes = "20", ...chosen] = process.argv.slice(2);
  const known = Object.keys(SEEDS);
  if (!(Number(minutes) > 0) || chosen.some((target) => !known.includes(target))) {
    throw new Failure(`Usage: npm run fuzz -- [minutes] [${known.join(" | ")}] ...`);
  }
  if (!output(["cargo", "fuzz", "--version"])) {
    announce("Installing cargo-fuzz");
    await run(["cargo", "install", "cargo-fuzz", "--locked"]);
  }
  for (const target of chosen.length > 0 ? chosen : known) {
    announce(`Fuzzing ${target} for ${minutes} min`);
    const corpus = join(root, "fuzz", "corpus", target);
    mkdirSync(corpus, { recursive: true });
    for (const [number, seed] of (SEEDS[target] ?? []).entries()) {
      writeFileSync(join(corpus, `seed-${number}`), seed);
    }
    const time = `-max_total_time=${Math.ceil(60 * Number(minutes))}`;
    await run([
      "cargo",
      "fuzz",
      "run",
      ...BUILD,
      target,
      "--",
      ...CAPS,
      time,
      "-dict=fuzz/words.dict",
    ]);
  }
});
