// How files join those that are open, and replace them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { tar, zip, zipOf } from "../archives.mjs";
import { greyPicfile, miff } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { gate, incoming, startApp } from "./app.mjs";
import { source } from "./support.mjs";

const { failedFile } = await source("app/files/entry.ts");
const { lazyImport } = await source("app/kit/lazy-import.ts");
const { launchSource } = await source("app/sources/handles.ts");
const { Arrival } = await source("shared/arrival.ts");

const dot = (letter) => greyPicfile(1, 1, letter);
const frame = miff("columns=1 rows=1", [1, 2, 3]);
const badIndex = miff("class=PseudoClass colors=1 columns=1 rows=1", [1, 2, 3, 9]);
const heldBack = (path) =>
  `${path} has changed, but is damaged or half written. The earlier version is kept.`;

function press(app, label) {
  const message = app.status.messages.value.find(({ action }) => action?.label === label);
  app.status.dismiss(message);
  message.action.run();
  return app.settled();
}

test("files join in order of path, each with its kind", async () => {
  const app = startApp();
  await app.drop(["b10", frame], ["notes", "words"], ["b9", dot("a")]);
  await app.drop(["a", dot("b")]);
  assert.deepEqual(
    app.files.all.value.map(({ path, kind }) => `${path} ${kind?.name}`),
    ["b9 picfile", "b10 MIFF", "notes undefined", "a picfile"],
  );
  assert.deepEqual([app.asked, app.messages()], [["reveal b9,b10,notes", "reveal a"], []]);
});

test("a newer version is a new entry in the old one's place, which stays as it was", async () => {
  const app = startApp();
  const change = await app.watch(["a", dot("1")], ["b", dot("2")]);
  const older = Object.freeze(app.files.all.value[0]);
  await change(["a", frame]);
  const [newer] = app.files.all.value;
  assert.deepEqual([newer.id, newer.kind.name, newer.previous], [older.id, "MIFF", older.file]);
  assert.ok(newer.version > older.version);
  assert.deepEqual([app.paths(), app.asked, app.messages()], [["a", "b"], ["reveal a,b"], []]);
});

test("a file that is only touched keeps its previous version", async () => {
  const app = startApp();
  const change = await app.watch(["a", dot("1")]);
  await change(["a", dot("2")]);
  await change(["a", dot("2")]);
  assert.match(await app.files.all.value[0].previous.text(), /1$/);
});

test("damage in any frame keeps a version from replacing a whole one, by any route", async () => {
  const app = startApp();
  const whole = Buffer.concat([frame, frame]);
  const change = await app.watch(["a", whole]);
  const [first] = app.files.all.value;
  for (const broken of [Buffer.concat([badIndex, frame]), whole.subarray(0, -1), ""]) {
    for (const give of [change, app.drop]) {
      await give(["a", broken]);
      assert.deepEqual([app.files.all.value, app.messages()], [[first], [heldBack("a")]]);
    }
  }
  await press(app, "Show it anyway");
  assert.deepEqual([await app.textOf("a"), app.messages()], ["", []]);
  await app.drop(["a", badIndex]);
  assert.equal(app.files.all.value[0].kind.name, "MIFF");
});

test("each file that is held back has its message, until a whole version comes", async () => {
  const app = startApp();
  const change = await app.watch(["a", frame], ["b", frame]);
  await change(["a", badIndex]);
  await change(["b", badIndex]);
  assert.deepEqual(app.messages(), [heldBack("a"), heldBack("b")]);
  await change(["a", dot("1")]);
  assert.deepEqual(app.messages(), [heldBack("b")]);
});

test("an older version that can no longer be read is kept only while it is on show", async () => {
  for (const [shownPath, messages] of [
    ["a", [heldBack("a")]],
    [undefined, []],
  ]) {
    const app = startApp();
    const change = await app.watch(["a", frame]);
    const gone = () => Promise.reject(new DOMException("", "NotReadableError"));
    Object.assign(app.files.all.value[0].file, {
      arrayBuffer: gone,
      slice: () => ({ arrayBuffer: gone }),
    });
    app.shownPath = shownPath;
    await change(["a", badIndex]);
    assert.deepEqual(app.messages(), messages);
  }
});

test("a watcher adds new files, but none that the user has closed or replaced", async () => {
  const app = startApp();
  const change = await app.watch(["a", dot("1")], ["b", dot("2")], ["c", dot("3")]);
  app.files.remove(app.files.all.value[0]);
  await app.drop(["b", dot("4")]);
  await change(["a", dot("5")], ["b", dot("6")], ["d", dot("7")]);
  assert.deepEqual(app.paths(), ["b", "c", "d"]);
  assert.match(await app.textOf("b"), /4$/);
});

test("a namesake can be kept beside its replacement, while that is open", async () => {
  const app = startApp();
  await app.drop(["out", dot("1")]);
  await app.drop(["out", dot("1")]);
  assert.deepEqual(app.messages(), []);
  await app.drop(["out", dot("2")]);
  await press(app, "Keep both");
  assert.deepEqual(app.paths(), ["out", "earlier/out"]);
  assert.match(await app.textOf("earlier/out"), /1$/);

  await app.drop(["out", dot("3")]);
  assert.deepEqual(app.messages(), ["out has replaced the open file of that name."]);
  app.intake.closeAll();
  await app.settled();
  assert.deepEqual(app.messages(), []);
});

test("files of one name that come together are all kept, and replaced in pairs", async () => {
  const app = startApp();
  for (const _ of [1, 2]) await app.drop(["a", dot("1")], ["a", dot("2")]);
  assert.deepEqual([app.paths(), app.messages()], [["a", "a"], []]);
});

test("the same folder, dropped twice at once, is listed once", async () => {
  const app = startApp();
  const folder = Array.from({ length: 250 }, (_, index) => [`d/${index}`, frame]);
  await Promise.all([app.drop(...folder), app.drop(...folder)]);
  assert.equal(app.paths().length, 250);
});

test("an archive that is opened again replaces its members, and what it lacked", async () => {
  const members = { "d/a": frame, "d/b": dot("1"), "d/c": Buffer.alloc(2000) };
  const app = startApp();
  await app.drop(["x.tar", tar(members).subarray(0, 3000)]);
  assert.deepEqual(app.messages(), [
    "d/c: the member is cut short (at byte 2048).",
    "x.tar: the rest of the archive cannot be opened: the tar ends too soon (at byte 3000).",
  ]);
  await app.drop(["x.tar", tar(members)]);
  assert.deepEqual([app.paths(), app.messages()], [Object.keys(members), []]);
  for (const _ of [1, 2]) await app.drop(["y.zip", zip({ a: frame })]);
  assert.deepEqual(app.paths().slice(3), ["y.zip/a"]);
});

test("every failure is told, with the name of its file", async () => {
  const app = startApp();
  const cut = gzipSync(tar({ a: frame, b: frame })).subarray(0, -4);
  await app.drop(failedFile("gone.bit", new Error("HTTP 404")), ["cut.tgz", cut]);
  assert.match(app.messages().join("\n"), /^cut\.tgz: the rest .*gzip.*\ngone\.bit: HTTP 404\.$/);

  const locked = [..."abcde"].map((name) => ({ name, flags: 1 }));
  await app.drop(["z.zip", zipOf(locked)]);
  assert.deepEqual(app.messages().slice(4), [
    "z.zip/c: the member is encrypted (at byte 66).",
    "z.zip/d and 1 other file could not be read either.",
  ]);
});

test("if nothing can be opened, the messages stay until the next try", async () => {
  const app = startApp();
  await app.drop(["cut.zip", zip({ a: frame }).subarray(0, -9)]);
  assert.match(app.messages()[0], /^cut\.zip: the archive cannot be opened: the zip is cut short/);
  await app.drop();
  assert.deepEqual([app.paths(), app.messages()], [[], ["No files were found."]]);
  await app.drop(["a", frame]);
  assert.deepEqual(app.messages(), []);
});

test("an archive reader that does not load is reported", async () => {
  const archives = () => lazyImport("the archive reader", Promise.reject(new TypeError("fetch")));
  const app = startApp({ services: { archives } });
  await app.drop(["x.tar", tar({ a: frame })]);
  assert.match(app.messages()[0], /^x\.tar: .*the archive reader did not load; check your conn/);
});

test("a lone web image is not opened, but handed to the page", async () => {
  const app = startApp();
  await app.drop(["x", "GIF89a"]);
  assert.deepEqual([app.paths(), app.asked], [[], ["convert x"]]);
});

test("a slow source still opens its files, but leaves the view to a later one", async () => {
  for (const [cancelsWhenSuperseded, paths] of [
    [false, ["later", "slow"]],
    [true, ["later"]],
  ]) {
    const app = startApp();
    const slow = gate();
    async function* slowSource() {
      await slow.opened;
      yield [incoming(["slow", frame])];
    }
    void app.open(slowSource, { cancelsWhenSuperseded });
    void app.drop(["later", frame]);
    await eventually("the later file", () => app.paths().length > 0);
    slow.open();
    await app.settled();
    assert.deepEqual([app.paths(), app.asked], [paths, ["reveal later"]]);
  }
});

test("a source that fails after a later one has opened still gets its message", async () => {
  const app = startApp();
  const slow = gate();
  void app.open(async function* () {
    await slow.opened;
    yield [];
  });
  void app.drop(["later", frame]);
  await eventually("the later file", () => app.paths().length > 0);
  slow.open();
  await app.settled();
  assert.deepEqual(app.messages(), ["No files were found."]);
});

test("a file that is closed while its new version is checked stays closed", async () => {
  const beforeCall = ({ method }) => method === "check" && app.files.remove(older);
  const app = startApp({ beforeCall });
  const change = await app.watch(["a", frame], ["b", frame]);
  const [older] = app.files.all.value;
  await change(["a", dot("1")]);
  assert.deepEqual(app.paths(), ["b"]);
});

test("files that Cancel leaves unrecognised are skipped, and not lost", async () => {
  const app = startApp();
  const stop = app.files.all.subscribe(
    (all) => all.length > 0 && app.status.tasks.peek()[0]?.cancel(),
  );
  await app.drop(...Array.from({ length: 900 }, (_, index) => [`${index}`, frame]));
  stop();
  const reasons = new Set(app.files.skipped.value.map(({ failure }) => failure.message));
  assert.deepEqual([app.paths().length, [...reasons]], [900, ["opening was cancelled"]]);
});

test("Cancel leaves the open versions of a folder or an archive as they are", async () => {
  const folder = Array.from({ length: 900 }, (_, index) => [`${index}`, frame]);
  let cancelsAt;
  const beforeCall = ({ method }) => method === cancelsAt && app.status.tasks.value[0]?.cancel();
  const app = startApp({ beforeCall });
  await app.drop(...folder);
  cancelsAt = "recognise";
  await app.drop(...folder);
  assert.deepEqual([app.files.known.value.length, app.messages()], [900, []]);

  cancelsAt = undefined;
  await app.drop(["x.tar", tar({ a: frame }).subarray(0, 1030)]);
  cancelsAt = "unpack";
  await app.drop(["x.tar", tar({ a: frame })]);
  assert.deepEqual(app.paths().slice(900), ["x.tar", "x.tar/a"]);
});

test("a version that changes on the disk before it is checked is held back", async () => {
  const changing = incoming(["a", dot("2")]);
  const gone = () => Promise.reject(new DOMException("", "NotReadableError"));
  const beforeCall = ({ method }) => {
    if (method === "check") changing.file.arrayBuffer = gone;
  };
  const app = startApp({ beforeCall });
  await app.drop(["a", dot("1")]);
  await app.drop(changing);
  assert.deepEqual(app.messages(), [heldBack("a")]);
});

test("a first batch that is not listed joins with the source's next", async () => {
  for (const first of [incoming(["a", "GIF89a"]), failedFile("a", new Error("gone"))]) {
    const app = startApp();
    await app.open(async function* () {
      yield [first];
      yield [incoming(["b", frame])];
    });
    assert.deepEqual(app.paths(), ["a", "b"]);
  }
});

test("an archive's members are in a folder of its name, unless it was opened alone", async () => {
  const app = startApp();
  const archive = ["a.zip", zip({ x: frame })];
  await app.drop(archive);
  app.intake.closeAll();
  await app.drop(["x", dot("1")]);
  const inFolder = { ...incoming(["d/b.zip", archive[1]]), isInFolder: true };
  await app.drop(archive, ["named/c.zip", archive[1]], ["empty.zip", zip({})], inFolder);
  assert.deepEqual(app.paths(), ["x", "a.zip/x", "d/b.zip", "empty.zip", "named/c.zip/x"]);
});

test("a launch opens its files though one of them has gone", async () => {
  const app = startApp();
  const lost = { name: "lost", getFile: () => Promise.reject(new Error("it has gone")) };
  await app.open(launchSource([lost, { getFile: async () => new File([frame], "a") }]));
  assert.deepEqual([app.paths(), app.messages()], [["a", "lost"], ["lost: it has gone."]]);
  app.intake.closeAll();
});

test("a file that has arrived is the same version, and keeps why it broke off", async () => {
  const app = startApp();
  const arrival = new Arrival();
  void app.drop({ ...incoming(["a", frame]), arrival });
  const early = await eventually("the entry", () => app.files.all.value[0]);
  assert.ok(app.intake.isBusy.value);
  arrival.push(Buffer.concat([frame, frame]));
  arrival.end({ message: "the download broke off" });
  await app.settled();
  const [whole] = app.files.all.value;
  assert.deepEqual([whole.version, whole.file.size], [early.version, 2 * frame.length]);
  assert.deepEqual(app.messages(), ["a: the download broke off."]);
  assert.equal((await app.files.checks.check(whole)).condition, "unchecked");
});
