import assert from "node:assert/strict";
import { test } from "node:test";
import { miff } from "../support.mjs";
import { source } from "./support.mjs";

const { FrameStore } = await source("engine/frame-store.ts");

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
