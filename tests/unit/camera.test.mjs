import assert from "node:assert/strict";
import { test } from "node:test";
import { source } from "./support.mjs";

const { Camera } = await source("view/canvas/camera.ts");

const VIEWPORT = { width: 824, height: 624 };

/** Without its margin, the viewport is 800 by 600. */
function cameraOn(width, height, isSnug = false) {
  const camera = new Camera(isSnug);
  camera.setPicture({ width, height, origin: { x: 0, y: 0 } });
  camera.resize(VIEWPORT, 1);
  return camera;
}

test("a picture opens whole and centred, at a whole zoom if it is enlarged", () => {
  const camera = cameraOn(300, 100);
  assert.equal(camera.zoom, 2);
  assert.deepEqual(camera.toScreen({ x: 0, y: 0, width: 300, height: 100 }), {
    x: 112,
    y: 212,
    width: 600,
    height: 200,
  });
  assert.equal(cameraOn(1600, 100 * 6).zoom, 0.5);
});

test("an icon opens at 8 times, and fills the viewport only when it is fitted", () => {
  const camera = cameraOn(16, 16);
  assert.equal(camera.zoom, 8);
  camera.fit();
  assert.equal(camera.zoom, 37);
});

test("a snug camera has no margin, and need not be at a whole zoom", () => {
  assert.equal(cameraOn(100, 416, true).zoom, 1.5);
});

test("a long strip opens legibly at its start", () => {
  const camera = cameraOn(20_000, 16);
  assert.equal(camera.zoom, 1);
  assert.deepEqual(camera.visible, { x: 0, y: 0, width: 812, height: 16 });
});

test("zooming keeps the pixel under the anchor there", () => {
  const camera = cameraOn(800, 600);
  const anchor = { x: 112, y: 412 };
  camera.zoomTo(4, anchor);
  assert.deepEqual([camera.zoom, camera.toPicture(anchor)], [4, { x: 100, y: 400 }]);
});

test("a step always changes the zoom, and small changes add up to one", () => {
  const camera = cameraOn(800, 600);
  camera.zoomBy(1.2);
  assert.equal(camera.zoom, 2);
  const zooms = [1, 2, 3].map(() => {
    camera.zoomBy(1.1);
    return camera.zoom;
  });
  assert.deepEqual(zooms, [2, 2, 3]);
});

test("panning stops when an edge of the picture reaches the middle", () => {
  const camera = cameraOn(800, 600);
  camera.panBy({ x: 1e6, y: -1e6 });
  assert.deepEqual(camera.toPicture(camera.centre), { x: 0, y: 600 });
});

test("a resize fits the picture again, unless the user has moved it", () => {
  const untouched = cameraOn(300, 100);
  const moved = cameraOn(300, 100);
  moved.panBy({ x: 10, y: 0 });
  const middle = moved.toPicture(moved.centre);
  for (const camera of [untouched, moved]) camera.resize({ width: 1224, height: 624 }, 1);
  assert.deepEqual([untouched.zoom, moved.zoom], [4, 2]);
  assert.deepEqual(moved.toPicture(moved.centre), middle);
});

test("a chosen view stays on the same file coordinates when the frame changes", () => {
  const camera = cameraOn(800, 600);
  camera.zoomTo(2);
  camera.setPicture({ width: 800, height: 600, origin: { x: 10, y: -20 } });
  assert.deepEqual(camera.toPicture(camera.centre), { x: 410, y: 280 });
});

test("reveal pans only for what is out of view", () => {
  const camera = cameraOn(800, 600);
  camera.zoomTo(8);
  const before = camera.visible;
  camera.reveal({ x: 400, y: 300, width: 1, height: 1 });
  assert.deepEqual(camera.visible, before);
  camera.reveal({ x: 100, y: 300, width: 2, height: 1 });
  assert.deepEqual(camera.toPicture(camera.centre), { x: 101, y: 300 });
});

test("fitting fills the viewport at a low zoom, and so does opening on a phone", () => {
  const camera = cameraOn(500, 100);
  assert.equal(camera.zoom, 1);
  camera.fit();
  assert.equal(camera.zoom, 1.6);
  camera.open();
  camera.resize({ width: 1170, height: 2000 }, 3);
  assert.equal(camera.zoom, (1170 - 72) / 500);
});
