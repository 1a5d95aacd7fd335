import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "./support.mjs";

const { nextScheduledFrame } = await source("view/schedule.ts");

/** Twenty frames of 40 ms. */
const timing = (changes) => ({
  durations: new Float64Array(20).fill(40),
  keyFrames: new Uint8Array(20).fill(1),
  isTimed: true,
  isSeekable: true,
  ...changes,
});
const at = (frame, due = 0, passesLeft = Infinity) => ({ frame, due, passesLeft });

test("in time, the next frame is due when this one's delay is over", () => {
  for (const now of [0, 39, 79])
    assert.deepEqual(nextScheduledFrame(timing(), at(3), now, true), at(4, 40));
});

test("a frame whose time is over is skipped, and the clock is kept", () => {
  assert.deepEqual(nextScheduledFrame(timing(), at(3), 80, true), at(5, 80));
  assert.deepEqual(nextScheduledFrame(timing(), at(18, 0, 3), 130, true), at(1, 120, 2));
});

test("the very last frame is shown, however late", () => {
  assert.deepEqual(nextScheduledFrame(timing(), at(17, 0, 1), 1000, true), at(19, 80, 1));
  assert.equal(nextScheduledFrame(timing(), at(19, 0, 1), 1000, true), undefined);
});

test("only a few frames are skipped that must be composed all the same", () => {
  const keyFrames = Uint8Array.from({ length: 20 }, (_, frame) => frame % 10 === 0);
  assert.equal(nextScheduledFrame(timing({ keyFrames }), at(0), 9 * 40, true).frame, 4);
  assert.equal(nextScheduledFrame(timing({ keyFrames }), at(0), 11 * 40, true).frame, 11);
  assert.equal(nextScheduledFrame(timing({ keyFrames }), at(0), 9 * 40, false).frame, 9);
  assert.equal(nextScheduledFrame(timing({ isSeekable: false }), at(0), 9 * 40, false).frame, 1);
});

test("no page is skipped, and a long hold-up sets the clock anew", () => {
  assert.deepEqual(nextScheduledFrame(timing({ isTimed: false }), at(3), 900, false), at(4, 900));
  assert.deepEqual(nextScheduledFrame(timing(), at(3), 60_000, true), at(4, 60_000));
});
