// Writes NOTICES.txt, with the licences of everything that a build has bundled.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Plugin } from "vite";
import { WASM_TARGET } from "../setup/rust.mjs";
import { output, root } from "../shell.mjs";

interface Component {
  name: string;
  version: string;
  folder: string;
}

const RULE = `\n\n${"-".repeat(78)}\n`;
const STANDARD_LIBRARY = `The Rust standard library, with dlmalloc

Copyright (c) The Rust Project Contributors
Copyright (c) 2014 Alex Crichton

Under the MIT License, whose terms are at the top of this file.`;

/**
 * Returns two plugins. Add `collect` to every bundle, workers included, and `write` to the main
 * one. `extraPackages` names the npm packages whose code ships without being a bundled module.
 */
export function notices(extraPackages: string[]): { collect(): Plugin; write(): Plugin } {
  const folders = new Set(extraPackages.map((name) => join(root, "node_modules", name)));
  return {
    collect: () => ({
      name: "collect-notices",
      renderChunk(_, { moduleIds }) {
        for (const id of moduleIds) {
          const folder = id.match(/^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/)?.[0];
          if (folder) folders.add(join(folder));
        }
      },
    }),
    write: () => ({
      name: "write-notices",
      generateBundle() {
        const source = compose([...crates(), ...[...folders].sort().map(npmPackage)]);
        this.emitFile({ type: "asset", fileName: "NOTICES.txt", source });
      },
    }),
  };
}

function compose(components: Component[]): string {
  const users = new Map<string, string[]>();
  for (const component of components) {
    const text = licenceOf(component);
    users.set(text, [...(users.get(text) ?? []), `${component.name} ${component.version}`]);
  }
  const own = `pixelrelic\n\n${readFileSync(join(root, "LICENSE"), "utf8").trim()}`;
  const others = [...users].map(([text, names]) => `${names.join(", ")}\n\n${text}`);
  const lead = "It includes the software below, each under its own licence.";
  return `${[`${own}\n\n${lead}`, STANDARD_LIBRARY, ...others].join(RULE)}\n`;
}

/** Returns a component's licence text. If it offers several licences, MIT is used. */
function licenceOf({ name, folder }: Component): string {
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} has no licence file to put in the notices`);
  const mit = files.filter((file) => /mit/i.test(file));
  const texts = (mit.length > 0 ? mit : files.sort()).map((file) =>
    readFileSync(join(folder, file), "utf8")
      .replaceAll("\r", "")
      // Drop the part of Vite's licence file that lists the dependencies of Vite's own program.
      .replace(/^# Licenses of bundled dependencies.*/ms, "")
      .trim(),
  );
  return texts.join("\n\n");
}

function npmPackage(folder: string): Component {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return { name, version, folder };
}

/**
 * Returns the crates that are linked into the wasm. `cargo tree` says which they are, and `cargo
 * metadata` says where their files are.
 */
function crates(): Component[] {
  const cargo = (...args: string[]) => {
    const text = output(["cargo", ...args, "--locked", "--features", "bindings"]);
    if (!text) throw new Error(`cargo ${args[0]} failed, so the crates' licences are unknown`);
    return text;
  };
  const edges = ["--edges", "normal,no-proc-macro"];
  const tree = cargo("tree", "--target", WASM_TARGET, ...edges, "--prefix", "none").split("\n");
  const linked = new Set(tree.slice(1).map((line) => line.split(" ", 2).join(" ")));
  const metadata = cargo("metadata", "--format-version", "1", "--filter-platform", WASM_TARGET);
  const packages: (Component & { manifest_path: string })[] = JSON.parse(metadata).packages;
  return packages
    .filter(({ name, version }) => linked.has(`${name} v${version}`))
    .map(({ name, version, manifest_path }) => ({ name, version, folder: dirname(manifest_path) }));
}
