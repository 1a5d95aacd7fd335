// The lint step that holds imports to one direction.

import assert from "node:assert/strict";
import { test } from "node:test";
import { importFaults, readSources } from "../../scripts/checks/imports.mjs";

/** The faults of the real tree, with a line added to one file. */
function faultsWith(path, line) {
  const sources = readSources();
  return importFaults(sources.set(path, `${line}\n${sources.get(path) ?? ""}`));
}

for (const [path, line, fault] of [
  ["www/app/new.ts", 'import "../element/index.ts";', "must not import www/element"],
  ["www/engine/new.ts", 'import type { A } from "../view/player.ts";', "must not import www/view"],
  ["www/lib/new.ts", 'await import("../shared/names.ts");', "must not import www/shared"],
  ["www/view/new.css", '@import "../app/styles/page.css";', "must not import www/app"],
  ["cli/new.ts", 'import { a } from "../www/engine/tiling.ts";', "must not import www/engine"],
  ["www/other/new.ts", "", "is in no known layer"],
  ["src/simd/new.rs", "use crate::pixel::Rgba;", "must not import src/pixel"],
  ["src/encoding/new.rs", "use crate::{Error, Picture};", "must not import src/decode"],
  ["src/error.rs", "use crate::raster::Area;", "must not import src/raster"],
  ["src/formats/miff/new.rs", "use crate::formats::plan9::font;", "must not import another format"],
]) {
  test(`${path} ${fault}`, () => {
    assert.deepEqual(faultsWith(path, line).slice(0, 1), [`${path} ${fault}`]);
  });
}

test("folders within a layer must not import each other in a circle", () => {
  const faults = faultsWith("www/app/gallery/new.ts", 'import "../workspace.ts";');
  assert.ok(faults.includes("www/app/gallery/ imports itself through a neighbour"), `${faults}`);
});

test("an import that points the right way is no fault", () => {
  assert.deepEqual(faultsWith("www/app/new.ts", 'import "../engine/tiling.ts";'), []);
});
