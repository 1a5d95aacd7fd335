// Where the subfonts of a fetched font are looked for. Nothing is fetched here.

import assert from "node:assert/strict";
import { test } from "node:test";
import { seededBytes } from "../support.mjs";
import { source } from "./support.mjs";

const { subfontAddresses } = await source("engine/font/subfont-addresses.ts");
const { SubfontSearch } = await source("engine/font/subfont-search.ts");

const ORIGIN = "https://fonts.example:8443";

const paths = (font, name) =>
  subfontAddresses(new URL(ORIGIN + font), name).map(({ href }) => href.slice(ORIGIN.length));
const barePaths = (font, name) => paths(font, name).filter((path) => !/\.\d$/.test(path));
const entryPath = ({ pathname }) => pathname.slice(1).split("/").map(decodeURIComponent).join("/");

test("the bare name comes first, and then each depth", () => {
  const expected = ["/a/sub", "/a/sub.3", "/a/sub.2", "/a/sub.1", "/a/sub.0"];
  assert.deepEqual(paths("/a/x.font?v=1#top", "sub"), expected);
});

test("a relative name is resolved from the font's folder", () => {
  assert.deepEqual(barePaths("/my%20fonts/a/x.font", "../b/./sub"), ["/my%20fonts/b/sub"]);
  assert.deepEqual(barePaths("/a/x.font", "../../../sub"), ["/sub"]);
});

test("an absolute name is looked for in the font's tree, and then as it stands", () => {
  const name = "/lib/font/bit/misc/ascii";
  assert.deepEqual(barePaths("/lib/font/bit/lucm/x.font", name), [name]);
  assert.deepEqual(barePaths("/p9/bit/a/b/x.font", name), ["/p9/bit/misc/ascii", name]);
  assert.deepEqual(barePaths("/p9/misc/old/x.font", name), ["/p9/misc/ascii", name]);
  assert.deepEqual(barePaths("/p9/a/x.font", name), ["/p9/misc/ascii", "/p9/a/misc/ascii", name]);
  assert.equal(paths("/p9/a/x.font", "/lib/font/bit/b/c/sub")[0], "/p9/b/c/sub");
  assert.equal(paths("/p9/a/x.font", "/usr/glenda/a/sub")[0], "/p9/a/sub");
});

test("a name is only a path", () => {
  const names = ["http://host/x", "\\\\host\\x", "x?y#z", "%2e%2e/x", "@host"];
  assert.deepEqual(
    names.map((name) => paths("/a/x.font", name)[0]),
    ["/a/http%3A/host/x", "/a/%5C%5Chost%5Cx", "/a/x%3Fy%23z", "/a/%252e%252e/x", "/a/%40host"],
  );
  assert.deepEqual(barePaths("/x.font", "//host/x"), ["/host/x"]);
});

test("there is no address for a folder, for broken text, or beside a font without a folder", () => {
  for (const name of ["", "a/", "..", "\ud800"]) assert.deepEqual(paths("/a/x.font", name), []);
  assert.deepEqual(subfontAddresses(new URL("data:,x"), "sub"), []);
});

test("every address has the font's origin, and what it holds is found again", () => {
  const random = seededBytes(3);
  const pick = (choices) => choices[random() % choices.length];
  const fonts = ["/x.font", "/p9/bit/a/x.font", "/%C3%A9%20b/a/x.font?q", "//host/x.font"];
  const words = [
    "/",
    "/",
    "//",
    "../",
    ".",
    "\\",
    "?",
    "#",
    "%2e",
    "@",
    "http:",
    "\t",
    "é",
    "a",
    "bit",
  ];
  let count = 0;
  for (let round = 0; round < 1000; round++) {
    const font = new URL(ORIGIN + pick(fonts));
    const rest = Array.from({ length: 1 + (random() % 6) }, () => pick(words));
    const name = pick(["", "/", "/lib/font/bit/"]) + rest.join("");
    for (const url of subfontAddresses(font, name)) {
      assert.equal(url.href, ORIGIN + url.pathname);
      const path = entryPath(url);
      const entry = { path };
      assert.equal(new SubfontSearch([entry]).find(entryPath(font), name), entry, `${name} ${url}`);
      count++;
    }
  }
  assert.ok(count > 4000);
});
