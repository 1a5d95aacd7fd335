// The lint step that checks the direction of imports.

import assert from "node:assert/strict";
import { test } from "node:test";
import { importViolations, readSources } from "../../scripts/checks/imports.mjs";

/** Returns the violations in the real tree, after adding a line to one file. */
function violationsWith(path, line) {
  const sources = readSources();
  return importViolations(sources.set(path, `${line}\n${sources.get(path) ?? ""}`));
}

for (const [path, line, fault] of [
  ["www/app/new.ts", 'import "../element/index.ts";', "must not import www/element"],
  ["www/engine/new.ts", 'import type { A } from "../view/player.ts";', "must not import www/view"],
  ["www/lib/new.ts", 'await import("../shared/names.ts");', "must not import www/shared"],
  ["www/view/new.css", '@import "../app/styles/page.css";', "must not import www/app"],
  ["cli/new.ts", 'import { a } from "../www/engine/tiling.ts";', "must not import www/engine"],
  [
    "cli/new.ts",
    'import { allocate } from "../www/lib/frame.ts";',
    "must not import www/lib/frame.ts: export it from www/lib/internal.ts",
  ],
  [
    "www/app/new.ts",
    'await import("./kit/status.ts");',
    "must use lazyImport, which words a failure to load",
  ],
  ["www/other/new.ts", "", "is in no known layer"],
  ["src/simd/new.rs", "use crate::pixel::Rgba;", "must not import src/pixel"],
  ["src/encoding/new.rs", "use crate::{Error, Picture};", "must not import src/decode"],
  ["src/simd/new.rs", "pub use crate::pixel::Rgba;", "must not import src/pixel"],
  ["src/pixel/mod.rs", "use super::decode::reader;", "must not import src/decode"],
  ["src/simd/new.rs", "use crate::{info::{A, B}, raster::Area};", "must not import src/raster"],
  ["src/formats/miff/mod.rs", "use super::{codec, plan9};", "must not import another format"],
  ["www/lib/new.ts", 'import(\n"../../scripts/shell.mjs");', "must not import scripts/shell.mjs"],
  ["src/error.rs", "use crate::raster::Area;", "must not import src/raster"],
  ["src/formats/miff/new.rs", "use crate::formats::plan9::font;", "must not import another format"],
]) {
  test(`${path} ${fault}`, () => {
    assert.deepEqual(violationsWith(path, line).slice(0, 1), [`${path} ${fault}`]);
  });
}

for (const [path, line, folder] of [
  ["www/app/gallery/new.ts", 'import "../workspace.ts";', "www/app/gallery/"],
  ["www/app/rpc/new.ts", 'import "../files/entry.ts";', "www/app/rpc/"],
  ["www/app/sources/new.ts", 'import "../page/open-files.ts";', "www/app/sources/"],
  ["src/decode/render/mod.rs", "use super::reader::{Goal, Step};", "src/decode/render/"],
  ["src/decode/reader/new.rs", "use crate::{Error, Plane};", "src/decode/reader/"],
]) {
  test(`${folder} must not be in a circle`, () => {
    const faults = violationsWith(path, line);
    assert.ok(faults.includes(`${folder} is part of an import cycle`), `${faults}`);
  });
}

test("an import that points the right way is no fault", () => {
  assert.deepEqual(violationsWith("www/app/new.ts", 'import "../engine/tiling.ts";'), []);
});
