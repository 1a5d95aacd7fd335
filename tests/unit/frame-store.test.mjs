import assert from "node:assert/strict";
import { test } from "node:test";
import { inspect } from "pixelrelic";
import { fixture, manifest, miff } from "../support.mjs";
import { source } from "./support.mjs";

const { FrameStore } = await source("engine/frame-store.ts");
const { outlineOf } = await source("engine/outline.ts");

const dot = (red, keys = "") => miff(`columns=1 rows=1 ${keys}`, [red, 0, 0]);
const choice = (frame, coalesce = false) => ({ frame, coalesce, firstEdition: false });
const redsOf = ({ data }) => [...data].filter((_, at) => at % 4 === 0);

/** A store, and a count of the times that it has opened its file. */
function storeOf(...frames) {
  const bytes = Uint8Array.from(Buffer.concat(frames));
  const file = {
    opened: 0,
    async arrayBuffer() {
      file.opened++;
      return bytes.buffer;
    },
  };
  return [new FrameStore(file, "rgba8"), file];
}

test("playing forward reads the file once, and going back decodes nothing", async () => {
  const [store, file] = storeOf(dot(1), dot(2), dot(3));
  const pictures = await Promise.all([0, 1, 2].map((frame) => store.get(choice(frame))));
  assert.deepEqual(pictures.flatMap(redsOf), [1, 2, 3]);
  assert.equal(await store.get(choice(0)), pictures[0]);
  assert.equal(file.opened, 1);
});

test("composed and stored frames are kept apart, and composing keeps those on the way", async () => {
  const [store, file] = storeOf(dot(1, "page=3x1"), dot(2, "page=+1+0"), dot(3, "page=+2+0"));
  assert.deepEqual(redsOf(await store.get(choice(0, true))), [1, 0, 0]);
  assert.deepEqual(redsOf(await store.get(choice(2, true))), [1, 2, 3]);
  assert.deepEqual(redsOf(await store.get(choice(1, true))), [1, 2, 0]);
  assert.equal(file.opened, 1);
  assert.deepEqual(redsOf(await store.get(choice(1))), [2]);
});

test("a frame without a picture fails with its own cause, and the next still shows", async () => {
  const [store] = storeOf(dot(1), miff("rows=1", []), dot(3));
  await assert.rejects(store.get(choice(1)), { code: "corrupt", offset: dot(1).length });
  assert.deepEqual(redsOf(await store.get(choice(2))), [3]);
  await assert.rejects(store.get(choice(3)), RangeError);
});

test("only the frame that was asked for is reported to the watcher", async () => {
  const [store] = storeOf(dot(1), dot(2), dot(3));
  await store.get(choice(0, true));
  const started = [];
  await store.get(choice(2, true), { onStart: ({ frame }) => started.push(frame) });
  assert.deepEqual(started, [2]);
});

test("stop ends the decoding that is under way, and not the store", async () => {
  const [store] = storeOf(dot(1));
  await assert.rejects(store.get(choice(0), { onStart: () => store.stop() }), {
    name: "AbortError",
  });
  assert.deepEqual(redsOf(await store.get(choice(0))), [1]);
});

/** A store that knows where the frames of `listed` are, though its own file may differ. */
async function listedStore(file, listed = file) {
  const [store] = storeOf(file);
  store.outline = outlineOf(await inspect(listed, { partial: true }));
  return store;
}

test("a listed frame is reached without reading those before it", async () => {
  const file = Buffer.concat([dot(1), dot(2), dot(3)]);
  const ruined = Buffer.from(file).fill("?", dot(1).length, 2 * dot(1).length);
  for (const coalesce of [false, true]) {
    const { frame, data, warnings } = await (await listedStore(ruined, file)).get(
      choice(2, coalesce),
    );
    assert.deepEqual([frame, data[0], warnings], [2, 3, []]);
  }
});

test("a key frame fills its page, is opaque, and does not bring back what it hid", async () => {
  const wide = (keys) => miff(`columns=2 rows=1 ${keys}`, [1, 0, 0, 2, 0, 0]);
  const frames = [wide(""), dot(1), wide("page=+1+0"), wide("dispose=Previous"), wide("page=3x1")];
  const glass = miff("columns=2 rows=1 matte=True", Buffer.alloc(8));
  const { keyFrames } = outlineOf(
    await inspect(Buffer.concat([...frames, glass, wide("page=2x1")])),
  );
  assert.deepEqual([...keyFrames], [1, 0, 0, 0, 0, 0, 1]);
});

test("a listing changes no frame, in any order, sound or damaged", async () => {
  const indexed = (index) =>
    miff("columns=2 rows=1 class=PseudoClass colors=2", [7, 0, 0, 8, 0, 0, 0, index]);
  const historic = (keys) => Buffer.from(`id=ImageMagick columns=1 rows=1 ${keys}\n\f\n:\nabc`);
  const sequences = manifest
    .filter(({ frames }) => frames?.length > 1)
    .map(({ file }) => fixture(file));
  assert.ok(sequences.length > 3);
  for (const file of [
    ...sequences,
    Buffer.concat([indexed(1), indexed(9), dot(5), indexed(0)]),
    Buffer.concat([dot(1), miff("rows=1", []), dot(3)]),
    Buffer.concat(["", "compression=Foo", "", "page=+1+0"].map(historic)),
  ]) {
    const count = (await inspect(file, { partial: true })).frames.length;
    for (const coalesce of [false, true]) {
      for (let frame = 0; frame < count; frame++) {
        const plain = storeOf(file)[0];
        const listed = await listedStore(file);
        const outcome = (store) =>
          store.get(choice(frame, coalesce)).catch(({ message }) => message);
        assert.deepEqual(await outcome(listed), await outcome(plain));
      }
    }
  }
});
