// A buffer that is sent to another thread before a call has finished with it.

import assert from "node:assert/strict";
import { test } from "node:test";
import { decode, encode, toPng } from "pixelrelic";
import { greyPicfile, paint, printedBy } from "../support.mjs";

const TRANSFERRED = { name: "RangeError", message: /buffer was transferred/ };
const sendAway = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

test("it is an error while the writers are still loading", () => {
  const script = `
    import { encode } from "pixelrelic";
    const picture = { width: 1, height: 1, data: new Uint8ClampedArray(4) };
    const writing = encode(picture, { format: "miff" });
    structuredClone(picture, { transfer: [picture.data.buffer] });
    console.log(JSON.stringify(await writing.catch(String)));`;
  assert.match(printedBy(script), /^RangeError: .*buffer was transferred/);
});

for (const [name, write] of [
  ["encode", (picture) => encode(picture, { format: "miff" })],
  ["toPng", toPng],
]) {
  test(`it is an error at any step of ${name}, never a wrong file`, async (t) => {
    const colorful = () => paint(400, 400, (index) => [index % 251, index % 7, 0, 255]);
    const whole = await write(colorful());
    // The clock is read before each step.
    let clockReads = 0;
    let onClockRead = () => {};
    t.mock.method(performance, "now", () => {
      onClockRead(++clockReads);
      return 10 * clockReads;
    });
    let refusals = 0;
    for (let last = 1, isSent = true; isSent; last++) {
      const picture = colorful();
      clockReads = 0;
      onClockRead = (clockRead) => clockRead === last && sendAway(picture.data);
      const outcome = await write(picture).catch((error) => error);
      isSent = picture.data.length === 0;
      if (outcome instanceof RangeError) refusals++;
      else assert.deepEqual(outcome, whole);
    }
    assert.ok(refusals > 3);
  });
}

test("it is an error before and during a decode, and the next one works", async () => {
  const bytes = Uint8Array.from(greyPicfile(1000, 1000, 5));
  const onProgress = () => bytes.length > 0 && sendAway(bytes);
  await assert.rejects(decode(bytes, { onProgress }), TRANSFERRED);
  await assert.rejects(decode(bytes), TRANSFERRED);
  assert.equal((await decode(greyPicfile(1, 1, 5))).data[0], 5);
});
