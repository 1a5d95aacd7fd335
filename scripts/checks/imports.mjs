// Imports point one way: from each layer to those listed before it, and never in a circle.

import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { root } from "../shell.mjs";

const CRATE = "info input simd pixel raster encoding formats decode encode image".split(" ");
const WEB = ["lib", "shared", "engine", "view"].map((name) => `www/${name}`);
const FORMAT = /\bformats(?:\/|::)(miff|picfile|plan9)\b/;

/**
 * What each folder may use besides itself. Any may use the crate's loose files, such as error.rs.
 * @type {Record<string, string[]>}
 */
const ALLOWED = {
  ...layered(CRATE.map((name) => `src/${name}`)),
  ...layered(WEB),
  "www/element": WEB,
  "www/app": WEB,
  cli: ["www/lib", "www/shared"],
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
 * A line for each import that points the wrong way, and for each circle.
 * @param {Sources} sources
 */
export function importFaults(sources) {
  const faults = [];
  /** @type {Map<string, Set<string>>} */
  const uses = new Map();
  for (const [path, text] of sources) {
    const isRust = path.endsWith(".rs");
    const own = layerOf(path);
    if (!own && !/^src\/\w+\.rs$/.test(path)) faults.push(`${path} is in no known layer`);
    for (const target of isRust ? rustImports(text, sources) : scriptImports(path, text)) {
      const layer = layerOf(target);
      const isAllowed =
        !layer || layer === own || path === "src/lib.rs" || ALLOWED[own ?? ""]?.includes(layer);
      if (!isAllowed) faults.push(`${path} must not import ${layer}`);
      const [from, to] = siblings(path, target);
      if (!isRust) uses.set(from, (uses.get(from) ?? new Set()).add(to));
    }
    const format = path.match(FORMAT)?.[1];
    const other = [...text.matchAll(new RegExp(FORMAT, "g"))].find(([, name]) => name !== format);
    if (format && other) faults.push(`${path} must not import another format`);
  }
  const circles = [...uses.keys()].filter(
    (start) => start.endsWith("/") && reaches(start, start, uses),
  );
  return [
    ...new Set(faults),
    ...circles.map((folder) => `${folder} imports itself through a neighbour`),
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
  const specifiers = text.matchAll(/(?:from |import |import\(|new URL\()"(\.\.?\/[^"?]+)/g);
  return Array.from(specifiers, ([, target = ""]) => posix.join(posix.dirname(path), target));
}

/**
 * The top-level modules that are named, directly or by what lib.rs exports from them.
 * @param {string} text
 * @param {Sources} sources
 */
function rustImports(text, sources) {
  const exported = [...(sources.get("src/lib.rs") ?? "").matchAll(/^pub use (\w+)(::[^;]+);/gm)];
  // A doc link or a re-export depends on nothing.
  const code = text.replace(/\/\/.*|^pub use .*/gm, "");
  const names = [...code.matchAll(/crate::(\w+|\{[^}]*\})/g)].flatMap(
    ([, list = ""]) => list.match(/\w+/g) ?? [],
  );
  return names.map((name) => {
    const home = exported.find(([, , items]) => items?.match(/\w+/g)?.includes(name))?.[1];
    return `src/${CRATE.includes(name) ? name : home}/`;
  });
}

/**
 * The two entries of one folder that hold these files. A folder ends in a slash.
 * @param {string} one
 * @param {string} other
 * @returns {[string, string]}
 */
function siblings(one, other) {
  const [parts, otherParts] = [one.split(/(?<=\/)/), other.split(/(?<=\/)/)];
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
