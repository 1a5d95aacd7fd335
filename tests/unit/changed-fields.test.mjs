import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "./support.mjs";

const { changedFields } = await source("app/viewer/panels/changed-fields.ts");

function changes(...headers) {
  const fieldsOf = (header) => header.split(" ").map(([name, , value]) => ({ name, value }));
  return changedFields(...headers.map(fieldsOf)).map(({ name, own, other }) => [
    name,
    own?.value,
    other?.value,
  ]);
}

test("the order of fields makes no difference", () => {
  assert.deepEqual(changes("a=1 b=2", "b=2 a=1"), []);
});

test("of a name that repeats, only the values that the other header lacks are listed", () => {
  assert.deepEqual(changes("c=0 c=1 c=1 c=2", "c=1 c=2 c=3 d=4"), [
    ["c", "0", "3"],
    ["c", "1", undefined],
    ["d", undefined, "4"],
  ]);
});
