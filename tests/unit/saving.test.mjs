// A zip or a list covers every file that the user gave.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { strFromU8, unzipSync } from "fflate";
import { tar, zipOf } from "../archives.mjs";
import { run as runCommand, UNIX_ONLY } from "../cli/support.mjs";
import { dotSubfont, greyPicfile, makeTree, miff, seededBytes } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { gate, incoming, startApp } from "./app.mjs";
import { source } from "./support.mjs";

const { writeList } = await source("app/saving/list.ts");
const { saveMenu } = await source("app/saving/menu.ts");
const { zipOfFiles } = await source("app/saving/zip/index.ts");
const { Arrival } = await source("shared/arrival.ts");
const { safeName } = await source("shared/names.ts");

const dot = greyPicfile(1, 1, 9);
const badIndex = miff("class=PseudoClass colors=1 columns=1 rows=1", [1, 2, 3, 9]);
const many = (count) => Array.from({ length: count }, (_, index) => [`d/${index}`, dot]);

function run(app, write) {
  return new Promise((resolve, reject) => {
    app.status.run("Saving", (task) => write(task).then(resolve, reject));
  });
}

async function savedZip(app) {
  const { content, message } = await run(app, (task) => zipOfFiles(app, task));
  const members = unzipSync(new Uint8Array(await content.arrayBuffer()));
  const { files, skipped } = JSON.parse(strFromU8(members["manifest.json"]));
  const problems = members["problems.txt"] && strFromU8(members["problems.txt"]);
  return { names: Object.keys(members), files, skipped, problems, text: message.text };
}

async function savedList(app) {
  const { content, message } = await run(app, (task) => writeList(app, "json", task));
  return { rows: JSON.parse(await content.text()), text: message.text };
}

test("a zip or a list that is asked for during a drop waits for all the files", async () => {
  const app = startApp();
  void app.drop(...many(250), ["d/notes", "words"]);
  const [zip, list] = await Promise.all([savedZip(app), savedList(app)]);
  assert.deepEqual([zip.files.length, zip.skipped.length, list.rows.length], [250, 1, 251]);
  assert.equal(zip.text, "Saved 250 pictures in d.zip. 1 file skipped: see manifest.json.");
});

test("they wait for a file that is arriving, but not for a watcher", async () => {
  const app = startApp();
  await app.watch(["a", dot]);
  const arrival = new Arrival();
  void app.drop({ ...incoming(["b", dot.subarray(0, -1)]), arrival });
  await eventually("the entry", () => app.paths().length === 2);
  const saving = savedZip(app);
  arrival.push(dot);
  arrival.end();
  const { names, problems } = await saving;
  assert.deepEqual([names, problems], [["a.png", "b.png", "manifest.json"], undefined]);
});

test("with a filter, they wait for the checks, and say what the filter leaves out", async () => {
  const app = startApp();
  await app.drop(...many(50), ["d/z", badIndex]);
  app.listing.condition.value = "Damaged";
  const saving = Promise.all([savedZip(app), savedList(app)]);
  app.listing.reset();
  const [zip, list] = await saving;
  assert.deepEqual([zip.files.map(({ source }) => source), zip.skipped.length], [["d/z"], 50]);
  assert.equal(zip.skipped[0].reason, "the gallery's filter leaves it out");
  assert.deepEqual(
    [list.rows.map(({ path, condition }) => `${path} ${condition}`), list.text],
    [["d/z damaged"], "Saved a list of 1 file as d.json. The filter leaves out 50 more."],
  );
});

test("the members that an archive has lost are in both, whatever the filter", async () => {
  const app = startApp();
  const noise = Buffer.from(Uint8Array.from({ length: 9000 }, seededBytes(1)));
  await app.drop(
    [
      "x.zip",
      zipOf([
        { name: "a", data: dot },
        { name: "locked", flags: 1 },
      ]),
    ],
    ["y.tgz", gzipSync(tar({ b: dot, long: noise, c: dot })).subarray(0, 5000)],
  );
  const lost = ["x.zip/locked", "y.tgz", "y.tgz/long"];
  for (const words of ["", "zip/a"]) {
    app.listing.words.value = words;
    const { skipped, problems } = await savedZip(app);
    assert.deepEqual(problems.match(/^[^:]+/gm), lost);
    assert.match(JSON.stringify(skipped), /is encrypted.*the rest of the archive.*is cut short/);
    const { rows } = await savedList(app);
    const unchecked = rows.filter(({ condition }) => condition === "unchecked");
    assert.deepEqual(
      unchecked.map(({ path }) => path),
      lost,
    );
  }
});

test("a damaged version that was held back is listed beside the one that is saved", async () => {
  const app = startApp();
  await app.drop(["a", dot], ["b", dot]);
  await app.drop(["a", badIndex]);
  const { files, problems } = await savedZip(app);
  assert.equal(files.length, 2);
  assert.match(problems, /^a: its newest version is damaged/);
});

test("closing all files cancels a zip or a list, and nothing is saved", async (t) => {
  const download = t.mock.method(URL, "createObjectURL");
  for (const [item, method] of [
    ["as a zip", "pictures"],
    ["as CSV", "check"],
  ]) {
    const reached = gate();
    const released = gate();
    const beforeCall = async (request) => {
      if (request.method !== method) return;
      reached.open();
      await released.opened;
    };
    const app = startApp({ beforeCall });
    await app.drop(...many(9));
    const context = { ...app, current: {}, hasGallery: { value: true } };
    saveMenu(context).find(([label]) => label.includes(item))[1]();
    await reached.opened;
    app.intake.closeAll();
    released.open();
    // Opening 200 files takes longer than the save would have, had it not been cancelled.
    await app.drop(...many(200));
    assert.deepEqual([app.status.tasks.value, app.messages()], [[], []]);
  }
  assert.equal(download.mock.callCount(), 0);
});

test("long names stay whole, and those too long for a file system keep both ends", async () => {
  const app = startApp();
  const stem = "a very long title ".repeat(5);
  await app.drop([`${stem}9.pic`, dot], [`${stem}10.pic`, dot]);
  assert.deepEqual((await savedZip(app)).names.slice(0, 2), [`${stem}9.png`, `${stem}10.png`]);
  const shortened = safeName(`start ${"画".repeat(200)} page 10`);
  assert.match(shortened, /^start 画+~画+ page 10$/);
  assert.ok(Buffer.byteLength(shortened) <= 220);
});

test("the list agrees with check about a damaged profile", async () => {
  const app = startApp();
  await app.drop(["a", miff("columns=1 rows=1 profile-icc=1", [0, 1, 2, 3])], ["b", dot]);
  const [{ condition, problems }] = (await savedList(app)).rows;
  assert.deepEqual([condition, problems.length], ["warnings", 1]);
});

test("the command gives the list and the manifest that the viewer does", UNIX_ONLY, async (t) => {
  const files = [
    ["d/a.pic", dot],
    ["d/b.miff.gz", gzipSync(miff("columns=1 rows=1 depth=16", [1, 2, 3, 4, 5, 6, 7]))],
    ["d/c", dotSubfont()],
    ["d/empty.miff", ""],
    ["d/notes", "words"],
  ];
  const app = startApp();
  const tree = makeTree(t, ...files);
  await app.drop(...files);
  const { rows } = await savedList(app);
  assert.deepEqual(JSON.parse(runCommand(tree, "info --brief --json d").out), rows);
  assert.deepEqual(
    rows.map(({ problems }) => problems.length),
    [0, 1, 0, 1, 0],
  );

  runCommand(tree, "convert d d --keep --manifest m.json");
  const zip = await savedZip(app);
  assert.deepEqual(JSON.parse(readFileSync(join(tree, "m.json"))), {
    files: zip.files,
    skipped: zip.skipped,
  });
  assert.equal(zip.files.length, 3);
});
