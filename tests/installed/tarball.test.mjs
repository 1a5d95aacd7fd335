// What the tarball holds.

import assert from "node:assert/strict";
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, sep } from "node:path";
import { packageCommand } from "../../scripts/shell.mjs";
import { test } from "../browser/harness/index.mjs";
import { listing } from "../cli/support.mjs";
import { root } from "../support.mjs";
import { execute, installTarball, makeProject, packTarball } from "./project.mjs";

let project;
let installed;
test.beforeAll(() => {
  project = installTarball();
  installed = join(project, "node_modules", "pixelrelic");
});

const read = (path) => readFileSync(join(installed, path), "latin1");

test("it brings no other package, no install script and no source", () => {
  const { packages } = JSON.parse(readFileSync(join(project, "package-lock.json")));
  assert.deepEqual(Object.keys(packages), ["", "node_modules/pixelrelic"]);
  assert.equal(packages["node_modules/pixelrelic"].hasInstallScript, undefined);
  const tops = new Set(listing(installed).map((path) => path.split("/")[0]));
  assert.deepEqual([...tops], ["LICENSE", "README.md", "dist", "docs", "package.json", "site"]);
});

test("no file names the folders of the machine that built it", () => {
  const isTelling = (path) =>
    [root, join(homedir(), ".cargo") + sep].some((own) => read(path).includes(own));
  assert.deepEqual(listing(installed).filter(isTelling), []);
});

test("the notices have the terms of the crates and packages that are bundled", () => {
  const notices = read("dist/NOTICES.txt");
  for (const name of [
    "bzip2-rs",
    "lzma-rust2",
    "moxcms",
    "zlib-rs",
    "png",
    "preact",
    "@preact/signals-core",
  ]) {
    assert.match(
      notices,
      new RegExp(`(^|, )${name} \\d.*\\n\\n[^]{0,99}(Copyright|License|\\(C\\))`, "m"),
    );
  }
  assert.doesNotMatch(notices, /fastrand|workbox/);
});

test("publint finds nothing", () => {
  assert.match(execute(root, ...packageCommand("publint"), packTarball(), "--strict"), /All good/);
});

test("attw finds nothing", () => {
  const report = execute(root, ...packageCommand("@arethetypeswrong/cli", "attw"), packTarball());
  assert.match(report, /pixelrelic\/element/);
});

function check(source, lib, types) {
  writeFileSync(join(project, "use.tsx"), source);
  const typeRoots = [join(root, "node_modules", "@types")];
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: "nodenext",
    jsx: "react-jsx",
    lib,
    types,
    typeRoots,
  };
  writeFileSync(
    join(project, "tsconfig.json"),
    JSON.stringify({ compilerOptions, files: ["use.tsx"] }),
  );
  assert.equal(execute(project, ...packageCommand("typescript", "tsc")), "");
}

test("the types check in a page's project and in Node's, and are not `any`", () => {
  const api = `
    import { convert, decode, frames, toPng } from "pixelrelic";
    const { data, width, height } = await decode(new Uint8Array());
    decode(Promise.resolve("a path"));
    // @ts-expect-error
    decode(7);
    const deep = await decode(new Uint8Array(), { pixelFormat: "rgba16", onStart: (start) => start.data satisfies Uint16Array });
    deep.data satisfies Uint16Array;
    for await (const one of frames(new Uint8Array(), { pixelFormat: "rgba-float" })) one.data satisfies Float32Array;
    const released: Awaited<ReturnType<typeof decode>>["data"] = data;
    released satisfies Uint8ClampedArray;
    (await convert(await toPng(deep), { format: "plan9", chan: "k1", keep: true })).losses[0]?.kind satisfies string | undefined;
    // @ts-expect-error
    convert(new Uint8Array(), { format: "png", chan: "k1" });`;
  const element = `
    import "pixelrelic/element";
    new ImageData(data, width, height);
    [fetch("a"), new Request("a"), new Blob().stream()].map((source) => decode(source));
    document.createElement("pixel-relic").src = new Blob();
    document.createElement("pixel-relic").controls satisfies boolean;
    import "pixelrelic/images";
    const relic = document.createElement("pixel-relic");
    relic.addEventListener("error", ({ code }) => code === "unavailable");
    relic.addEventListener("error", (event: ErrorEvent) => event.message);
    relic.addEventListener("click", ({ button }) => button satisfies number);
    // @ts-expect-error
    relic.addEventListener("error", ({ code }) => code === "unheard");
    relic satisfies HTMLElement;
    import { PixelRelicElement } from "pixelrelic/element";
    class Own extends PixelRelicElement {
      override addEventListener(type: string, listener: EventListener) { super.addEventListener(type, listener); }
    }
    relic.info?.fields.length ?? relic.warnings[0]?.message;`;
  check(api + element, ["es2022", "dom"], []);
  const node = `
    decode(process.stdin);
    decode(fetch("a"));`;
  check(api + node, ["es2022"], ["node"]);
});

test("the tag checks in React's TSX, and a project's own declaration of it still does", ({
  cleanup,
}) => {
  for (const name of ["@types/react", "csstype"]) {
    const copy = join(project, "node_modules", name);
    cpSync(join(root, "node_modules", name), copy, { recursive: true });
    cleanup.after(() => rmSync(copy, { recursive: true }));
  }
  const shipped = `
    import "pixelrelic/react";
    <pixel-relic src="a" width={9} className="b" controls key={1}
      ref={(relic) => void relic?.decode()} text="c" onerror={({ message, code }) => message + code} />;
    // @ts-expect-error
    <pixel-relic loading="soon" />;
    // @ts-expect-error
    <pixel-relic onLoad={() => {}} />;`;
  const own = `
    import "pixelrelic/element";
    declare module "react" {
      namespace JSX { interface IntrinsicElements { "pixel-relic": { loading: string } } }
    }
    <pixel-relic loading="soon" />;`;
  for (const source of [shipped, own]) check(source, ["es2022", "dom"], []);
});

test("the unpacked folder installs too, with nothing to build", () => {
  const other = makeProject();
  execute(other, "npm", "install", "--offline", "--no-audit", installed);
  execute(installed, "npm", "run", "prepare");
  assert.match(execute(other, "npm", "exec", "--no", "--", "pixelrelic", "-V"), /^\d+\.\d+/);
});

test("every declaration and member has a doc comment", () => {
  const bare = listing(join(installed, "dist/types")).flatMap((path) => {
    const lines = read(`dist/types/${path}`).split("\n");
    const needsOne = /^(export (declare|interface|type \w)| {4}(?!#|set |interface )\w)/;
    return lines.filter((line, index) => needsOne.test(line) && !lines[index - 1]?.endsWith("*/"));
  });
  assert.deepEqual(bare, []);
});
