// A module hook, since Node 20 cannot import TypeScript.

import { readFileSync } from "node:fs";
import { transform } from "esbuild";

export async function load(url, context, next) {
  if (!url.endsWith(".ts")) return next(url, context);
  const { code } = await transform(readFileSync(new URL(url), "utf8"), {
    loader: "ts",
    target: "es2022",
  });
  return { format: "module", source: code, shortCircuit: true };
}
