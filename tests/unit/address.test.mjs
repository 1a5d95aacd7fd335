// The query and the fragment of the viewer's address.

import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "./support.mjs";

const { formatFragment, parseFragment } = await source("app/address/fragment.ts");
const { formatQuery, parseQuery } = await source("app/address/query.ts");

test("a fragment is read and written back unchanged", () => {
  const fragment = "frame=2&zoom=8&x=611&y=-203&channel=red&stops=-3";
  const view = { frame: 2, zoom: 8, x: 611, y: -203, channel: "red", stops: -3 };
  assert.deepEqual(parseFragment(`#${fragment}`), view);
  assert.equal(formatFragment(view), fragment);
});

test("any text and any number survives a round trip", () => {
  const view = { file: "a/b c&d=#%2F+é", black: -1e-30, white: 1e21, grid: false, text: "<b>😀" };
  assert.deepEqual(parseFragment(formatFragment(view)), view);
  assert.deepEqual(parseFragment("text="), { text: "" });
});

test("a bad value is ignored, and the values beside it are kept", () => {
  const bad = {
    frame: ["-1", "1.5", "", " 1", "0x1", "one"],
    zoom: ["0", "-2", "1025", "Infinity"],
    x: ["0.5", "1e999"],
    stops: ["61", "NaN"],
    gamma: ["0"],
    grid: ["yes"],
    background: ["url(x)"],
    first: ["110000", "g"],
    text: ["a%0Ab", "a".repeat(301)],
    constructor: ["1"],
  };
  for (const [name, texts] of Object.entries(bad)) {
    for (const text of texts)
      assert.deepEqual(parseFragment(`${name}=${text}&y=4`), { y: 4 }, `${name}=${text}`);
  }
});

test("only a sample of the site's own is fetched with the visitor's login", () => {
  const filesOf = (query) =>
    parseQuery(query).files.map(({ address, credentials }) => `${address} ${credentials}`);
  assert.deepEqual(filesOf("?sample=dusk.bit&url=samples/owl.face"), [
    "samples/dusk.bit same-origin",
    "samples/owl.face omit",
  ]);
  assert.deepEqual(filesOf("?sample=../private"), []);
});

test("a query names each link once, and keeps the parameters that are the host's", () => {
  const [linked] = parseQuery(`?url=${encodeURIComponent("../a.zip?key=1&b=2")}`).files;
  const query = formatQuery([linked, linked, { link: "" }, {}], "?token=a%20b&url=old");
  assert.equal(query, "token=a%20b&url=../a.zip%3Fkey%3D1%26b%3D2");
  assert.deepEqual(parseQuery(query).files, [linked]);
});
