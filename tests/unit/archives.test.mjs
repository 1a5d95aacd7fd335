// Unpacking tars and zips, and reporting every member that cannot be unpacked.

import assert from "node:assert/strict";
import { test } from "node:test";
import { crc32, deflateRawSync } from "node:zlib";
import { paxEntry, TAR_END, tar, tarEntry, u16, u32, zip, zipOf } from "../archives.mjs";
import { plan9, seededBytes } from "../support.mjs";
import { source } from "./support.mjs";

const { unpackTar } = await source("app/archives/tar.ts");
const { unpackZip } = await source("app/archives/zip.ts");
const { archiveKind } = await source("app/archives/signature.ts");

const latin1 = (text) => Buffer.from(text, "latin1");
const noise = (length, seed = 1) => Buffer.from(Uint8Array.from({ length }, seededBytes(seed)));
const tarOf = (...entries) => Buffer.concat([...entries, TAR_END]);
const listed = (files) =>
  Object.entries(files).map(([path, data]) => [path, Buffer.from(data).toString("latin1")]);

const FILES = {
  "a.bit": "first",
  "in/empty": "",
  [`${"long/".repeat(30)}é`]: noise(700),
  z: "z".repeat(512),
};
const ZIP_STYLES = [0, 8].flatMap((method) =>
  [undefined, "signed", "bare"].flatMap((descriptor) =>
    [false, true].map((isZip64) => ({ method, descriptor, isZip64 })),
  ),
);

async function* piecesOf(bytes, nextLength = () => bytes.length) {
  for (let at = 0; at < bytes.length; ) {
    const piece = bytes.subarray(at, at + nextLength());
    yield piece;
    at += piece.length;
  }
}

/** Returns the unpacked files, and a `problem` that joins the archive's and the members' errors. */
async function summary(unpacked) {
  const { members, problem } = await unpacked.catch((problem) => ({ members: [], problem }));
  const problems = problem ? [problem.message] : [];
  const files = [];
  for (const { path, file, failure } of members) {
    if (failure) problems.push(`${path}: ${failure.message}`);
    else files.push([path, Buffer.from(await file.arrayBuffer()).toString("latin1")]);
  }
  return { files, problem: problems.join("; ") || undefined };
}

const fromTar = (bytes, limits) => summary(unpackTar(piecesOf(bytes), limits));
const fromZip = (bytes, limits) => summary(unpackZip(new Blob([bytes]), limits));

async function gives(result, files, problem) {
  const actual = await result;
  if (problem instanceof RegExp) assert.match(actual.problem ?? "", problem);
  else assert.equal(actual.problem, problem);
  assert.deepEqual(actual.files, listed(files));
}

test("a tar is known by its checksum, and a zip by its signature", () => {
  const picture = plan9("k8 0 0 32 32", Buffer.alloc(1024));
  picture.write("ustar\x0000", 257);
  const starts = [
    tar(FILES),
    tarEntry("v7", "", { magic: "" }),
    tarEntry("é", "", { isSumSigned: true }),
  ];
  assert.deepEqual(starts.map(archiveKind), ["tar", "tar", "tar"]);
  assert.deepEqual([zip(FILES), zip({})].map(archiveKind), ["zip", "zip"]);
  for (const other of [picture, TAR_END, tar(FILES).subarray(0, 511), latin1("PK"), latin1("")]) {
    assert.equal(archiveKind(other), undefined);
  }
});

test("sound archives give their files, and no folders", async () => {
  await gives(fromTar(tar({ "in/": "", ...FILES })), FILES);
  for (const style of ZIP_STYLES) await gives(fromZip(zip({ "in/": "", ...FILES }, style)), FILES);
  await gives(fromTar(tar({})), {});
  await gives(fromZip(zip({})), {});
  await gives(fromZip(zip({ empty: "" }, { packed: "" })), { empty: "" });
});

test("long members come out whole", async () => {
  const files = { big: Buffer.concat([noise(1_200_000), Buffer.alloc(1_000_000)]), after: "x" };
  await gives(fromTar(tar(files)), files);
  for (const method of [0, 8]) await gives(fromZip(zip(files, { method })), files);
  const { members } = await unpackTar(
    piecesOf(tar({ long: Buffer.alloc(40 << 20, "ab") }), () => 1e6),
  );
  assert.ok(Buffer.alloc(40 << 20, "ab").equals(Buffer.from(await members[0].file.arrayBuffer())));
});

test("names are tidied but never resolved", async () => {
  const given = { "/etc//a": "1", "././b/./c": "2", "../../d/../e": "3", ".": "4" };
  const tidied = { "etc/a": "1", "b/c": "2", "../../d/../e": "3", unnamed: "4" };
  await gives(fromTar(tar(given)), tidied);
  await gives(fromZip(zip(given)), tidied);
});

test("a name that is not UTF-8 is Latin-1 in a tar and code page 437 in a zip", async () => {
  await gives(fromTar(tarOf(tarEntry(latin1("caf\xe9"), "1"))), { café: "1" });
  const unicodePath = (of) =>
    Buffer.concat([u16(0x7075, 7), latin1("\x01"), u32(crc32(of)), Buffer.from("ж")]);
  const members = [
    { name: latin1("caf\x82") },
    { name: "?", extra: unicodePath("?") },
    { name: "renamed", extra: unicodePath("?") },
  ];
  await gives(fromZip(zipOf(members)), { café: "", ж: "", renamed: "" });
});

test("a tar's prefixes, long names, pax records and base-256 sizes are read", async () => {
  const bytes = tarOf(
    paxEntry({ comment: "path=no" }, "g"),
    tarEntry("name", "1", { prefix: "pre/fix" }),
    tarEntry("gnu", "2", { magic: "ustar  ", prefix: "14000000000" }),
    tarEntry("././@LongLink", `${"n".repeat(300)}\0`, { type: "L" }),
    tarEntry("short", "3"),
    paxEntry({ path: "a=b\nü", size: 3 }),
    tarEntry("other", "444", { size: 0 }),
    tarEntry("wide", "55", { size: [0x80, ...Buffer.alloc(10), 2] }),
    tarEntry("v7/", "", { type: "\0", magic: "", size: 96 }),
    tarEntry("v7/file", "6", { type: "\0", magic: "", size: "         1 " }),
  );
  const files = { "pre/fix/name": "1", gnu: "2", ["n".repeat(300)]: "3", "a=b\nü": "444" };
  await gives(fromTar(bytes), { ...files, wide: "55", "v7/file": "6" });
});

test("symbolic links and devices are skipped, and are no damage", async () => {
  const links = [..."2346s"].map((type) => tarEntry(`t${type}`, "", { type, size: 9 }));
  const archives = [
    await unpackTar(piecesOf(tarOf(...links, tarEntry("after", "1")))),
    await unpackZip(new Blob([zipOf([{ name: "link", data: "/x", mode: 0o120777 }])])),
  ];
  assert.deepEqual(
    archives.map(({ members, problem }) => [members.map(({ failure }) => failure?.kind), problem]),
    [
      [[...Array(5).fill("ignored"), undefined], undefined],
      [["ignored"], undefined],
    ],
  );
});

test("a hard link has the content of its target", async () => {
  const long = "n".repeat(200);
  const link = (name, target) => tarEntry(name, "", { type: "1", fields: { 157: target } });
  const bytes = tarOf(
    tarEntry("./in/a", "1"),
    link("b", "in/a"),
    paxEntry({ path: long }),
    tarEntry("short", "2"),
    tarEntry("././@LongLink", `${long}\0`, { type: "K" }),
    link("c", "cut"),
    paxEntry({ linkpath: long }),
    link("d", "cut"),
    link("e", "absent"),
  );
  const files = { "in/a": "1", b: "1", [long]: "2", c: "2", d: "2" };
  await gives(fromTar(bytes), files, /^e: the member is a link to a file that the tar lacks/);
});

test("a zip from PowerShell has folders, and a split zip of one part opens", async () => {
  await gives(fromZip(zip({ "bit\\": "", "bit\\a\\one": "1" })), { "bit/a/one": "1" });
  for (const mark of ["PK\x07\x08", "PK00"]) {
    const bytes = zipOf([{ name: "a", data: "1" }], "", mark);
    assert.equal(archiveKind(bytes), "zip");
    await gives(fromZip(bytes), { a: "1" });
  }
});

test("sparse members are told of, and those after them are given", async () => {
  const bytes = tarOf(
    tarEntry("old", "", { type: "S", size: 4, fields: { 482: [1] } }),
    Buffer.alloc(512),
    Buffer.alloc(512, "data"),
    paxEntry({ "GNU.sparse.major": 1, "GNU.sparse.name": "new" }),
    tarEntry("GNUSparseFile.0/new", "map"),
    tarEntry("sound", "1"),
  );
  await gives(fromTar(bytes), { sound: "1" }, /^old: .* sparse.*byte 0\); new: .* sparse.*2560/);
});

test("a damaged tar gives the members before the damage", async () => {
  const damages = [
    [noise(512), "a tar header is damaged"],
    [tarEntry("b", "", { size: "12x" }), "a tar header has a size that is not a number"],
    [
      tarEntry("b", "", { size: Buffer.alloc(12, 255) }),
      "a tar header has a size that is not a number",
    ],
    [tarEntry("b", "0 path=\n", { type: "x" }), "an extended tar header is damaged"],
    [paxEntry({ size: -1 }), "an extended tar header is damaged"],
    [tarEntry("b", "", { type: "L", size: 2 ** 32 }), "an extended tar header is over 1.05 MB"],
  ];
  for (const [entry, reason] of damages) {
    await gives(fromTar(tarOf(tarEntry("a", "1"), entry)), { a: "1" }, `${reason} (at byte 1024)`);
  }
  const bytes = tar({ a: "1", b: "22" });
  await gives(fromTar(bytes.subarray(0, 1024)), { a: "1" }, "the tar ends too soon (at byte 1024)");
  await gives(
    fromTar(bytes.subarray(0, 1537)),
    { a: "1" },
    /b: the member is cut short \(at byte 1024\)/,
  );
});

test("members after a tar's end are told of", async () => {
  const bytes = Buffer.concat([tar({ a: "1" }), tar({ b: "2" })]);
  await gives(fromTar(bytes), { a: "1" }, /follows.*2048/);
});

test("what the pieces throw is the problem, even after the tar's end", async () => {
  const bytes = tar({ a: "1", b: "22" });
  async function* failingAt(end) {
    yield* piecesOf(bytes.subarray(0, end));
    throw new Error("the wrapper is damaged");
  }
  const until = (end) => summary(unpackTar(failingAt(end)));
  await gives(until(1100), { a: "1" }, "the wrapper is damaged");
  await gives(until(1537), { a: "1" }, /^the wrapper is damaged; b: the member is cut short/);
  await gives(until(bytes.length), { a: "1", b: "22" }, "the wrapper is damaged");
});

test("a limit ends the reading of endless pieces, and closes them", async () => {
  let isClosed = false;
  async function* endless(piece) {
    try {
      for (;;) yield piece;
    } finally {
      isClosed = true;
    }
  }
  const folders = endless(tarEntry("in/", "", { type: "5" }));
  await gives(summary(unpackTar(folders, { members: 9, bytes: 9 })), {}, /limit of 9 .*4608/);
  assert.ok(isClosed);
  const links = endless(tarEntry("link", Buffer.alloc(1 << 20), { type: "K" }));
  await gives(summary(unpackTar(links)), {}, /belongs to no member/);
});

test("the limits count folders; a tar keeps the members before them, and a zip is refused", async () => {
  const entries = { a: "123", "in/": "", b: "456" };
  for (const [build, read, kept] of [
    [tar, fromTar, { a: "123" }],
    [zip, fromZip, {}],
  ]) {
    await gives(read(build(entries), { members: 3, bytes: 6 }), { a: "123", b: "456" });
    await gives(read(build(entries), { members: 2, bytes: 6 }), kept, /limit of 2\b/);
    await gives(read(build(entries), { members: 3, bytes: 5 }), kept, /limit of 5 bytes/);
  }
  await gives(fromTar(tarEntry("a", "", { size: 2 ** 32 })), {}, /limit of 1.07 GB/);
  await gives(fromZip(zip({ a: "" }, { size: 2 ** 40, isZip64: true })), {}, /limit of 1.07 GB/);
});

test("a zip with too many members is refused before its directory has been read", async () => {
  const bytes = zip({ a: "", b: "", c: "" });
  bytes.write("XX", bytes.lastIndexOf("PK\x01\x02"));
  await gives(fromZip(bytes, { members: 3, bytes: 0 }), {}, /its directory is damaged/);
  await gives(fromZip(bytes, { members: 2, bytes: 0 }), {}, /limit of 2$/);
});

test("a zip's unreadable members are told of, and those after them are given", async () => {
  const flaws = [
    [{ crc: 1 }, "is damaged"],
    [{ flags: 1 }, "is encrypted"],
    [{ method: 12 }, "is packed by method 12, which is not supported"],
    [{ packed: latin1("\x07") }, "is damaged"],
    [{ size: 9 }, "is damaged"],
    [{ size: 1 }, "is damaged"],
  ];
  // Small and large members are unpacked in different ways.
  for (const data of ["data", noise(100_000)]) {
    for (const [flaw, words] of flaws) {
      const bytes = zipOf([
        { name: "bad", data, ...flaw },
        { name: "good", data: "1" },
      ]);
      const problem = new RegExp(`^bad: the member ${words}.*byte 0\\)$`);
      await gives(fromZip(bytes), { good: "1" }, problem);
    }
  }
});

test("lying and overlapping entries cannot inflate past the limit", async () => {
  const liar = { name: "liar", packed: deflateRawSync(Buffer.alloc(1 << 20)), size: 1 };
  await gives(fromZip(zipOf([liar]), { members: 9, bytes: 9 }), {}, /^liar: the member is damaged/);
  const copy = { name: "copy", data: "1", offset: 0 };
  const bytes = zipOf([copy, copy, { name: "own", data: "2" }]);
  await gives(fromZip(bytes), { copy: "1", own: "2" }, /^copy: the member is damaged/);
});

test("a zip that is cut anywhere never passes for a whole one", async () => {
  const inner = zip({ inner: "1", other: "2" }, { descriptor: "signed" });
  const files = { a: "first", "inner.zip": inner, "empty.zip": zip({}), z: "" };
  for (const method of [0, 8]) {
    const bytes = zip(files, { method });
    await gives(fromZip(bytes), files);
    for (let end = 0; end < bytes.length; end += 3) {
      const { problem } = await fromZip(bytes.subarray(0, end));
      assert.match(problem, /^the zip (is cut short|has data that its directory does not list)/);
    }
  }
});

test("a zip's comment is passed over, but a second zip is told of", async () => {
  await gives(fromZip(zipOf([{ name: "a" }], "a comment")), { a: "" });
  const joined = Buffer.concat([zip({ a: "1" }), zip({ b: "2" })]);
  await gives(fromZip(joined), { b: "2" }, /has data that its directory does not list/);
});

test("5,000 members come out in order", async () => {
  const paths = Array.from({ length: 5000 }, (_, index) => `in/${index}.bit`);
  const files = Object.fromEntries(paths.map((path) => [path, path]));
  for (const unpacked of [unpackTar(piecesOf(tar(files))), unpackZip(new Blob([zip(files)]))]) {
    const { members, problem } = await unpacked;
    assert.deepEqual([members.map(({ path }) => path), problem], [paths, undefined]);
  }
});

function mutated(bytes, random) {
  const place = () => ((random() << 8) | random()) % bytes.length;
  const copy = Buffer.from(bytes);
  for (let count = 1 + (random() % 3); count > 0; count--) copy[place()] = random();
  return random() < 64 ? copy.subarray(0, place()) : copy;
}

test("a mutated tar gives the same however it is cut into pieces", async () => {
  const bytes = tar(FILES);
  const random = seededBytes(7);
  await gives(summary(unpackTar(piecesOf(bytes, () => 1))), FILES);
  for (let round = 0; round < 300; round++) {
    const damaged = mutated(bytes, random);
    const whole = await fromTar(damaged);
    assert.deepEqual(await summary(unpackTar(piecesOf(damaged, random))), whole);
    if (whole.problem) assert.match(whole.problem, /^[a-z].*\(at byte \d+\)/);
    else assert.equal(whole.files.length, listed(FILES).length);
  }
});

test("a mutated zip gives its files unchanged, or a problem", async () => {
  const files = { a: "first", b: "second".repeat(40), c: noise(30) };
  const random = seededBytes(9);
  const contents = listed(files).map(([, content]) => content);
  for (const style of ZIP_STYLES) {
    for (let round = 0; round < 40; round++) {
      const actual = await fromZip(mutated(zip(files, style), random));
      const paths = actual.files.map(([path]) => path);
      if (!actual.problem) assert.deepEqual(paths, Object.keys(files));
      for (const [, content] of actual.files) assert.ok(contents.includes(content));
    }
  }
});
