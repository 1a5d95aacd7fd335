import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "./support.mjs";

const { wordFilter } = await source("app/gallery/filter.ts");
const { namePieces } = await source("app/gallery/name-pieces.ts");
const { WRITERS } = await source("app/saving/list.ts");

test("a word for a kind is looked for in the name and the kind, and any other in the folders too", () => {
  const files = [
    { path: "font/misc/a.font", kind: { name: "Plan 9 font" } },
    { path: "font/misc/ascii", kind: { name: "Plan 9 subfont" } },
    { path: "font/miff/Fonts.pic", kind: { name: "picfile" } },
  ];
  const found = (words) => files.flatMap((file, index) => (wordFilter(words)(file) ? index : []));
  assert.deepEqual(["font", "SUBFONT", "miff", "font/", "misc 9", ""].map(found), [
    [0, 2],
    [1],
    [],
    [0, 1, 2],
    [0, 1],
    [0, 1, 2],
  ]);
});

test("no name becomes a formula or a second line in a spreadsheet", () => {
  const cellOf = (path) => WRITERS.csv([{ path }]).split("\r\n")[1].replace(/,*$/, "");
  const names = ["=A1", "+1", "-1", "@x", " =A1", "a;=A1", "\t=A1", 'a"\n=b', "a-b=c"];
  assert.deepEqual(names.map(cellOf), [
    `"'=A1"`,
    `"'+1"`,
    `"'-1"`,
    `"'@x"`,
    `"' =A1"`,
    `"a;'=A1"`,
    String.raw`"\t=A1"`,
    String.raw`"a""\n=b"`,
    `"a-b=c"`,
  ]);
  assert.deepEqual(
    JSON.parse(WRITERS.json(names.map((path) => ({ path })))).map(({ path }) => path),
    names,
  );
});

test("the filter finds plan9 in one word, and an accent however it is spelled", () => {
  const file = { path: "cafe\u0301.bit", kind: { name: "Plan 9 image" } };
  const words = ["plan9", "caf\u00e9", "CAFE\u0301", "cafes"];
  assert.deepEqual(
    words.map((word) => wordFilter(word)(file)),
    [true, true, true, false],
  );
  assert.equal(wordFilter("plan9")({ path: "a", kind: { name: "MIFF" } }), false);
});

test("a card keeps the parts of its name that differ from its neighbours, or else the ending", () => {
  const marked = (name, ...neighbours) =>
    namePieces(name, neighbours)
      .map(({ text, isKept }) => (isKept ? `[${text}]` : text))
      .join("");
  assert.equal(marked("harbour-at-night.miff", "other"), "harbour-at-nig[ht.miff]");
  assert.equal(
    marked("harbour-2-final-b.miff", "harbour-1-final-b.miff", "harbour-2-final-c.miff"),
    "harbou[r-2-f]ina[l-b.m]iff",
  );
  assert.equal(marked("harbour", "harbour.bak"), "harbo[ur]");
});
