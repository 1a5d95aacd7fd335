import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate } from "node:timers/promises";
import { collect } from "../support.mjs";
import { source } from "./support.mjs";

const { inOrder } = await source("shared/in-order.ts");

test("results come in order, with only so many under way", async () => {
  let [running, most] = [0, 0];
  const work = async (turns) => {
    most = Math.max(most, ++running);
    for (let turn = 0; turn < turns; turn++) await setImmediate();
    running--;
    return -turns;
  };
  const items = [5, 1, 3, 1, 2];
  assert.deepEqual(
    await collect(inOrder(items, 3, work)),
    items.map((item) => [item, -item]),
  );
  assert.equal(most, 3);
});

test("a failure is thrown in its turn", async () => {
  const seen = [];
  const work = (item) => (item === 1 ? setImmediate() : Promise.reject(new Error(`${item}`)));
  const takeAll = async () => {
    for await (const [item] of inOrder([1, 2, 3], 3, work)) seen.push(item);
  };
  await assert.rejects(takeAll, { message: "2" });
  assert.deepEqual(seen, [1]);
});
