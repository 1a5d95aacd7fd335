import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "./support.mjs";

const { grouped } = await source("shared/wording.ts");

test("counts are grouped as in English", () => {
  for (const count of [0, 999, 1000, 12_345, 100_000, 1_234_567, Number.MAX_SAFE_INTEGER])
    assert.equal(grouped(count), count.toLocaleString("en"));
});
