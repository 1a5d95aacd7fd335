// Wraps the JavaScript that wasm-bindgen generates (the "glue") in a factory function. Unwrapped,
// the glue is tied to one wasm instance for ever. With the factory, an instance that has trapped
// can be replaced while the calls on the old one finish.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const EXPORT = /^export ((?:function|class) (\w+))/gm;

const TYPES = `export type * from "./bindings.js";
export type Glue = typeof import("./bindings.js");
export function createGlue(): Glue;
`;

/** @param {string} folder wasm-bindgen's output folder. */
export function writeGlue(folder) {
  const glue = readFileSync(join(folder, "bindings_bg.js"), "utf8");
  const names = Array.from(glue.matchAll(EXPORT), ([, , name]) => name);
  const codecs = ["TextDecoder", "TextEncoder"]
    .filter((name) => glue.includes(name))
    .map((name) => `const ${name} = hostClass("${name}");`);
  const script = [
    'import { hostClass } from "../../host.ts";',
    "export function createGlue() {",
    ...codecs,
    glue.replace(EXPORT, "$1"),
    `return { ${names.join(", ")} };`,
    "}",
  ];
  writeFileSync(join(folder, "glue.js"), script.join("\n"));
  writeFileSync(join(folder, "glue.d.ts"), TYPES);
}
