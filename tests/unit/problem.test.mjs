import assert from "node:assert/strict";
import { test } from "node:test";
import { greyPicfile } from "../support.mjs";
import { source } from "./support.mjs";

const { decode } = await source("lib/index.ts");
const { forUser, isDamage, toProblem } = await source("shared/problem.ts");

const crossed = (thrown) => toProblem(structuredClone(toProblem(thrown)));

test("an error keeps its kind, cause, offset and limit on its way out of a worker", async () => {
  const problem = await decode(greyPicfile(2, 2, 0), { limits: { maxPixels: 3 } }).catch(crossed);
  const cause = "the file has more than 3 pixels in a frame";
  assert.deepEqual(
    [problem.kind, problem.reason, problem.offset, problem.limit],
    ["limit", cause, 0, "maxPixels"],
  );
  assert.equal(forUser(problem, "; no"), `${cause}; no (at byte 0)`);
  assert.equal(isDamage(problem), false);
  assert.equal(isDamage(await decode(greyPicfile(2, 2, 0).subarray(0, -1)).catch(crossed)), true);
});

test("text that only looks like advice or an offset is left as it is", () => {
  const message = "x; raise limits.maxPixels to read it (at byte 3)";
  assert.equal(forUser(crossed(new Error(message, { cause: "other" }))), message);
  assert.deepEqual(crossed("text"), { message: "text" });
});
