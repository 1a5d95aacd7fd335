import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { fixture, floats, greyPicfile, makeTree, miff } from "../support.mjs";
import { listing, preload, redsOf, run } from "./support.mjs";

const grey = (level) => greyPicfile(1, 1, level);
const frame = (level) => miff("columns=1 rows=1", [level, 0, 0]);
const greys = (count) => Array.from({ length: count }, (_, at) => [`in/g${at}`, grey(at)]);
const inWorkers = (code) =>
  preload(`import { isMainThread, parentPort } from "node:worker_threads";
    import { appendFileSync } from "node:fs";
    if (!isMainThread) { ${code} }`);
/**
 * Adds to the file `prepared` a 1 for each file that a worker has converted, and a 0 for any other.
 */
const TALLYING = inWorkers(`const post = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (results, buffers) => {
    if (Array.isArray(results)) appendFileSync("prepared", results.map((one) => (one ? 1 : 0)).join(""));
    post(results, buffers);
  };`);

const MIXED = [
  ...greys(9),
  ["in/a-cut", grey(0).subarray(0, -1)],
  ["in/b-reel", Buffer.concat([frame(1), frame(2), frame(3)])],
  ["in/c-cut-reel", Buffer.concat([frame(1), frame(2), frame(3).subarray(0, -1)])],
  ["in/d-trailing", Buffer.concat([grey(4), Buffer.from("left over")])],
  ["in/e-deep.miff", fixture("miff/im6-rgba16-zip.miff")],
  ["in/f-nan.gz", gzipSync(floats(1, 1, [Number.NaN, 2, 0.3]))],
  ["in/h-cut.gz", gzipSync(Buffer.concat([frame(1), frame(2)])).subarray(0, -5)],
  ["out/g3.png", "taken"],
];

for (const flags of ["", "--frame all --partial", "--frame 0 --strict", "--format miff --keep"]) {
  test(`results and messages do not depend on the number of jobs: ${flags}`, (t) => {
    const [alone, together] = [1, 3].map((jobs) => {
      const tree = makeTree(t, ...MIXED);
      const { status, err } = run(tree, `convert in out --jobs ${jobs} ${flags}`, "", TALLYING);
      const names = listing(join(tree, "out"));
      return {
        hasWorkers: listing(tree).includes("prepared"),
        status,
        // Only a slow run prints its progress, so remove those lines.
        err: err.replace(/^\[\d+\/\d+\].*\n/gm, ""),
        files: names.map((name) => [name, readFileSync(join(tree, "out", name), "hex")]),
      };
    });
    assert.deepEqual(together, { ...alone, hasWorkers: true });
    assert.deepEqual([alone.hasWorkers, alone.status], [false, 1]);
  });
}

test("workers convert every sound file, but leave one that takes much memory", (t) => {
  const runs = Buffer.alloc(2 * 33 * 8192, Buffer.of(7, 255));
  const huge = miff("columns=8448 rows=8192 colorspace=Gray compression=RLE", runs);
  const tree = makeTree(t, ...greys(4), ["in/huge", huge]);
  assert.equal(run(tree, "convert in out -j 2 --format plan9 --chan k1", "", TALLYING).status, 0);
  assert.deepEqual([...readFileSync(join(tree, "prepared"), "utf8")].sort().join(""), "01111");
  assert.equal(listing(join(tree, "out")).length, 5);
});

test("no file is lost to a worker that fails, ends or cannot start", (t) => {
  const afterOneGroup = `const post = parentPort.postMessage.bind(parentPort);
    parentPort.postMessage = (results) => { post(results); process.exit(); };`;
  const forbidden = `import threads from "node:worker_threads";
    import { syncBuiltinESMExports } from "node:module";
    threads.Worker = class { constructor() { throw new Error("not allowed"); } };
    syncBuiltinESMExports();`;
  for (const failing of [
    inWorkers('throw new Error("out of order");'),
    inWorkers(afterOneGroup),
    preload(forbidden),
  ]) {
    const tree = makeTree(t, ...greys(12));
    const { status, err } = run(tree, "convert -q in out -j 2", "", failing);
    assert.deepEqual([status, err], [0, ""]);
    for (let at = 0; at < 12; at++) assert.deepEqual(redsOf(tree, `out/g${at}.png`), [at]);
  }
});

test("a few small files start no worker unless that is asked for", (t) => {
  const tree = makeTree(t, ...greys(3));
  assert.equal(run(tree, "convert in out", "", TALLYING).status, 0);
  assert.ok(!listing(tree).includes("prepared"));
});

test("--jobs takes a number from 1", (t) => {
  for (const jobs of ["0", "many", "1.5", "257"]) {
    const { status, err } = run(makeTree(t, ...greys(1)), `convert in out --jobs ${jobs}`);
    assert.equal(status, 2);
    assert.match(err, /--jobs takes a number from 1 to 256/);
  }
});
