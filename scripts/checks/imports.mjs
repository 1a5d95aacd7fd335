// Checks that each layer (a source folder) imports only the layers listed before it in this file,
// and that there are no import cycles.

import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { root } from "../shell.mjs";

const CRATE =
  "info input simd pixel raster encoding formats decode encode convert image steps".split(" ");
const WEB = ["platform", "lib", "shared", "engine", "view"].map((name) => `www/${name}`);
/**
 * The only import of a later layer that is allowed. The released API also exports `encode` under
 * this path, so it has to stay.
 */
const RELEASED_PATH = "pub use crate::encode::encode;";
/** The only files of the package that other folders may import. */
const PACKAGE_ENTRIES = ["index", "node", "internal"].map((name) => `www/lib/${name}.ts`);
/** An `import()` that is neither a type nor the argument of `lazyImport`. */
const BARE_IMPORT = /(?<!typeof |lazyImport\([^()]*)\bimport\("/;
const FORMAT = /^src\/formats\/(\w+)\//;

/**
 * For each folder, the other folders that it may import. Any Rust folder may also import the files
 * directly in src/, such as error.rs.
 * @type {Record<string, string[]>}
 */
const ALLOWED = {
  ...layered(CRATE.map((name) => `src/${name}`)),
  ...layered(WEB),
  "www/element": WEB,
  "www/images": WEB,
  "www/app": WEB,
  cli: ["www/platform", "www/lib", "www/shared"],
};

/** @typedef {Map<string, string>} Sources Each file's text, by its path from the root. */

/** @returns {Sources} */
export function readSources() {
  const paths = ["src", "www", "cli"].flatMap((top) =>
    readdirSync(join(root, top), { recursive: true, encoding: "utf8" }).map(
      (path) => `${top}/${path.replaceAll(sep, "/")}`,
    ),
  );
  const sources = paths.filter(
    (path) => /\.(rs|tsx?|css)$/.test(path) && !path.includes("/generated/"),
  );
  return new Map(sources.map((path) => [path, readFileSync(join(root, path), "utf8")]));
}

/**
 * Returns a message for each forbidden import, and for each cycle between folders.
 * @param {Sources} sources
 */
export function importViolations(sources) {
  const violations = [];
  /** @type {Map<string, Set<string>>} */
  const uses = new Map();
  for (const [path, text] of sources) {
    const isRust = path.endsWith(".rs");
    const own = layerOf(path);
    if (!own && !/^src\/\w+\.rs$/.test(path)) violations.push(`${path} is in no known layer`);
    if (own === "www/app" && BARE_IMPORT.test(text))
      violations.push(`${path} must use lazyImport, which words a failure to load`);
    for (const target of isRust ? rustImports(path, text, sources) : scriptImports(path, text)) {
      const layer = layerOf(target);
      const isFree = isRust && (!layer || path === "src/lib.rs");
      const isAllowed = isFree || layer === own || ALLOWED[own ?? ""]?.includes(layer ?? "");
      if (!isAllowed) violations.push(`${path} must not import ${layer ?? target}`);
      if (layer === "www/lib" && own !== layer && !PACKAGE_ENTRIES.includes(target))
        violations.push(`${path} must not import ${target}: export it from www/lib/internal.ts`);
      const [format, other] = [path, target].map((file) => file.match(FORMAT)?.[1]);
      if (format && other && format !== other)
        violations.push(`${path} must not import another format`);
      const [from, to] = siblings(path, target);
      // A Rust module and its submodules may import each other.
      if ([from, to].some((entry) => /\/(mod|lib)\.rs$/.test(entry))) continue;
      uses.set(from, (uses.get(from) ?? new Set()).add(to));
    }
  }
  const cycles = [...uses.keys()].filter(
    (start) => start.endsWith("/") && reaches(start, start, uses),
  );
  return [
    ...new Set(violations),
    ...cycles.map((folder) => `${folder} is part of an import cycle`),
  ];
}

/** @param {string[]} folders */
function layered(folders) {
  return Object.fromEntries(folders.map((folder, index) => [folder, folders.slice(0, index)]));
}

/** @param {string} path */
function layerOf(path) {
  return Object.keys(ALLOWED).find(
    (layer) => path.startsWith(`${layer}/`) || path === `${layer}.rs`,
  );
}

/**
 * @param {string} path
 * @param {string} text
 */
function scriptImports(path, text) {
  const specifiers = text.matchAll(
    /(?:from|import|import\s*\(|import url\(|new URL\()\s*["`](\.\.?\/[^"`?]+)/g,
  );
  return Array.from(specifiers, ([, target = ""]) => posix.join(posix.dirname(path), target));
}

/**
 * Returns the files that a Rust file imports through `crate` or `super`. A name that lib.rs
 * re-exports is traced to the module that it comes from.
 * @param {string} path
 * @param {string} text
 * @param {Sources} sources
 */
function rustImports(path, text, sources) {
  const exported = [...(sources.get("src/lib.rs") ?? "").matchAll(/^pub use (\w[^;]+);/gm)];
  const publicPaths = exported.flatMap(([, tree = ""]) => leaves(tree));
  const code = text.replace(/\/\/.*/g, "").replace(RELEASED_PATH, "");
  const trees = code.match(/\b(crate|super)(::\w+)*(::\{[^;]*\})?/g) ?? [];
  return trees.flatMap(leaves).map((used) => {
    const name = used.match(/^crate\/(\w+)$/)?.[1];
    const home = CRATE.includes(name ?? "")
      ? undefined
      : publicPaths.find((leaf) => leaf.endsWith(`/${name}`));
    const start = used.startsWith("crate") ? "src" : path.replace(/(\/mod)?\.rs$/, "");
    const rest = home ?? used.replace("crate", ".").replaceAll("super", "..");
    return fileOf(posix.join(start, rest), sources);
  });
}

/**
 * Flattens a `use` tree: `a::{b, c::{d, e}}` becomes `a/b`, `a/c/d` and `a/c/e`.
 * @type {(tree: string) => string[]}
 */
function leaves(tree) {
  const flatter = tree.replace(/([\w:]+::)\{([^{}]*)\}/, (_, stem, list) =>
    list.replace(/[\w:]+/g, `${stem}$&`),
  );
  return flatter === tree ? (tree.replaceAll("::", "/").match(/[\w/]+/g) ?? []) : leaves(flatter);
}

/**
 * Returns the file of the innermost module on a path.
 * @type {(module: string, sources: Sources) => string}
 */
function fileOf(module, sources) {
  const found = [`${module}.rs`, `${module}/mod.rs`].find((file) => sources.has(file));
  return found ?? (module.includes("/") ? fileOf(posix.dirname(module), sources) : "src/lib.rs");
}

/**
 * Finds the closest folder that contains both files, and returns its child that leads to each. For
 * `a/b/x.rs` and `a/y.rs`, those are `a/b/` and `a/y.rs`. A folder ends in a slash.
 * @param {string} one
 * @param {string} other
 * @returns {[string, string]}
 */
function siblings(one, other) {
  const parts = one.split(/(?<=\/)/);
  const otherParts = other.split(/(?<=\/)/);
  const end = 1 + parts.findIndex((part, index) => part !== otherParts[index]);
  return [parts.slice(0, end).join(""), otherParts.slice(0, end).join("")];
}

/**
 * @param {string} from
 * @param {string} goal
 * @param {Map<string, Set<string>>} uses
 */
function reaches(from, goal, uses) {
  const found = new Set(uses.get(from));
  for (const entry of found) for (const next of uses.get(entry) ?? []) found.add(next);
  return found.has(goal);
}
