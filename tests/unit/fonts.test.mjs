// How a font finds its subfonts and glyphs, as font(6) and libdraw have it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { columns, plan9 } from "../support.mjs";
import { source } from "./support.mjs";

const { readStrip } = await source("engine/font/strip.ts");
const { SubfontSearch } = await source("engine/font/subfont-search.ts");
const { guessFirstCode, Typeface } = await source("engine/font/typeface.ts");
const { typeset } = await source("engine/font/typeset.ts");

function found(paths, fontPath, name) {
  const entries = paths.map((path) => ({ path }));
  return new SubfontSearch(entries).find(fontPath, name)?.path;
}

/** One row, with a glyph of one pixel for each level of ink. A level of 0 is a missing glyph. */
function stripOf(...levels) {
  const glyphs = levels.map((level, x) => ({
    x,
    xEnd: x + 1,
    top: 0,
    bottom: 1,
    left: 0,
    width: level ? 1 : 0,
  }));
  const bounds = { x: 0, y: 0, width: levels.length, height: 1 };
  return { n: levels.length, height: 1, ascent: 1, glyphs, bounds, coverage: levels };
}

function typefaceOf(strips, ...ranges) {
  const font = {
    height: 1,
    ascent: 1,
    ranges: ranges.map(([min, max, offset, name]) => ({ min, max, offset, name })),
  };
  return new Typeface(font, (name) => strips[name] && (async () => strips[name]));
}

test("a relative name is resolved from the font's folder", () => {
  const paths = ["bit/a/latin", "bit/b/latin", "bit/latin"];
  assert.equal(found(paths, "bit/b/x.font", "latin"), "bit/b/latin");
  assert.equal(found(paths, "bit/b/x.font", "../a/./latin"), "bit/a/latin");
});

test("an absolute name is matched by its end, but not in a folder of another name", () => {
  assert.equal(
    found(["bit/a/latin", "bit/b/latin"], "x.font", "/lib/font/bit/b/latin"),
    "bit/b/latin",
  );
  assert.equal(found(["latin"], "x.font", "/lib/font/bit/b/latin"), "latin");
  assert.equal(found(["bit/a/latin"], "x.font", "/lib/font/bit/b/latin"), undefined);
});

test("the deepest subfont is preferred to the bare name", () => {
  assert.equal(found(["latin", "latin.0", "latin.2"], "x.font", "latin"), "latin.2");
});

test("the first range that holds a character counts, from its offset on", async () => {
  const strips = { a: stripOf(1, 2, 3), b: stripOf(4, 5, 6) };
  const typeface = typefaceOf(strips, [66, 67, 1, "a"], [65, 67, 0, "b"]);
  const place = async (code) => {
    const glyph = await typeface.glyph(code);
    return glyph && `${glyph.source}${glyph.index}`;
  };
  assert.deepEqual(await Promise.all([64, 65, 66, 67].map(place)), [undefined, "b0", "a1", "a2"]);
});

test("characters are counted once, and only where the subfont is at hand", () => {
  const typeface = typefaceOf(
    { a: stripOf(1) },
    [20, 29, 0, "a"],
    [0, 4, 0, "a"],
    [25, 31, 0, "a"],
    [5, 9, 0, "gone"],
  );
  assert.deepEqual([typeface.size, typeface.missing], [17, ["gone"]]);
  assert.deepEqual(
    [4, 5, 16].map((place) => typeface.codeAt(place)),
    [4, 20, 31],
  );
  assert.deepEqual(
    [10, 21].map((code) => typeface.placeOf(code)),
    [5, 6],
  );
});

test("a character without a glyph is drawn as character 0, and listed", async () => {
  const typeface = typefaceOf({ a: stripOf(10, 20, 0) }, [0, 0, 0, "a"], [65, 66, 1, "a"]);
  const { data, lacking } = await typeset(typeface, "ABC");
  assert.deepEqual(
    [...data].filter((_, at) => at % 4 === 3),
    [20, 10, 10],
  );
  assert.deepEqual(lacking.toSorted(), [66, 67]);
});

test("typed text is drawn whole, however wide it is", async () => {
  const strip = stripOf(255);
  strip.glyphs[0].width = 200;
  const typeface = typefaceOf({ a: strip }, [65, 65, 0, "a"]);
  for (const [length, lines] of [
    [30, 1],
    [277, 4],
  ]) {
    const { data, height } = await typeset(typeface, "A".repeat(length));
    assert.deepEqual([data.filter(Boolean).length, height], [length, lines]);
  }
});

test("a subfont's name may give its first character", () => {
  const names = ["k12.3000", "jis5600.16", "x.2190-21ff", "latin1.7", "ucs12345"];
  assert.deepEqual(names.map(guessFirstCode), [0x3000, 0x5600, 0x2190, 0, 0]);
});

test("ink is a subfont's alpha, or else its grey, or else its green", async () => {
  const table = [Buffer.from(columns(1, 1, 1)), Buffer.from([0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 0, 0])];
  const ink = async (chan, pixel) =>
    (await readStrip(Buffer.concat([plan9(`${chan} 0 0 1 1`, pixel), ...table]))).coverage[0];
  assert.deepEqual([await ink("k8a8", [9, 5]), await ink("r8g8b8", [1, 2, 3])], [9, 2]);
  assert.equal(await ink("k2", [0b0100_0000]), 85);
  assert.equal(await readStrip(plan9("k8 0 0 1 1", [0])), undefined);
});

test("a letter with a combining accent takes the accented glyph, unless the font has the accent", async () => {
  const strips = { letters: stripOf(10, 20, 30) };
  const ranges = [
    [0x65, 0x65, 0, "letters"],
    [0xe9, 0xe9, 1, "letters"],
  ];
  const set = async (typeface, text) => {
    const { data, lacking } = await typeset(typeface, text);
    return { ink: [...data].filter((_, at) => at % 4 === 3), lacking };
  };
  const withoutAccent = typefaceOf(strips, ...ranges);
  assert.deepEqual(await set(withoutAccent, "e\u0301e"), { ink: [20, 10], lacking: [] });
  assert.deepEqual(await set(withoutAccent, "e\u0300"), { ink: [10], lacking: [0x300] });
  const withAccent = typefaceOf(strips, ...ranges, [0x301, 0x301, 2, "letters"]);
  assert.deepEqual(await set(withAccent, "e\u0301"), { ink: [10, 30], lacking: [] });
});

/** A subfont of one glyph, which is a column of these levels of ink. */
function columnStrip(ascent, levels, metrics = {}) {
  const height = levels.length;
  const glyph = { x: 0, xEnd: 1, top: 0, bottom: height, left: 0, width: 1, ...metrics };
  const bounds = { x: 0, y: 0, width: 1, height };
  return { n: 1, height, ascent, glyphs: [glyph], bounds, coverage: levels };
}

/** Sets text in a font of height 3 and ascent 2, where each letter has the subfont of its name. */
async function rowsOfInk(strips, text) {
  const rangeOf = (name) => ({
    min: name.codePointAt(0),
    max: name.codePointAt(0),
    offset: 0,
    name,
  });
  const font = { height: 3, ascent: 2, ranges: Object.keys(strips).map(rangeOf) };
  const typeface = new Typeface(font, (name) => async () => strips[name]);
  const { data, width, height } = await typeset(typeface, text);
  const ink = [...data].filter((_, at) => at % 4 === 3);
  return Array.from({ length: height }, (_, y) => ink.slice(y * width, (y + 1) * width));
}

test("subfonts of different ascents share the font's baseline", async () => {
  const strips = { a: columnStrip(2, [1, 2, 3]), b: columnStrip(1, [4, 5]) };
  assert.deepEqual(await rowsOfInk(strips, "ab"), [
    [1, 0],
    [2, 4],
    [3, 5],
  ]);
});

test("a subfont that is taller than the font is cut to its own line", async () => {
  const strips = { a: columnStrip(2, [0, 0, 0]), t: columnStrip(3, [1, 2, 3, 4, 5]) };
  assert.deepEqual((await rowsOfInk(strips, "a\nt\na")).flat(), [0, 0, 0, 2, 3, 4, 0, 0, 0]);
});

test("a glyph that reaches into another subfont's is drawn over it", async () => {
  const strips = { a: columnStrip(2, [128, 128, 0]), b: columnStrip(2, [128, 0, 9], { left: -1 }) };
  assert.deepEqual(await rowsOfInk(strips, "ab"), [
    [192, 0],
    [128, 0],
    [9, 0],
  ]);
});

test("character 0 stands in for a missing subfont, and a later range is not tried", async () => {
  const strips = { zero: stripOf(7), short: stripOf(1), later: stripOf(2, 2, 2) };
  const ranges = [
    [0, 0, 0, "zero"],
    [65, 66, 0, "short"],
    [67, 67, 0, "gone"],
    [65, 67, 0, "later"],
  ];
  const { data } = await typeset(typefaceOf(strips, ...ranges), "ABC");
  assert.deepEqual(
    [...data].filter((_, at) => at % 4 === 3),
    [1, 7, 7],
  );
});

test("text of more lines than a picture holds says so", async () => {
  const typeface = typefaceOf({ a: stripOf(1) }, [65, 65, 0, "a"]);
  const isComplete = async (lines) => (await typeset(typeface, "\n".repeat(lines - 1))).isComplete;
  assert.deepEqual([await isComplete(4096), await isComplete(4097)], [true, false]);
});
