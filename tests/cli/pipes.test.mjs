// Pipes that stay open.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { createWriteStream, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { makeTree, miff } from "../support.mjs";
import { eventually } from "../waiting.mjs";
import { listing, preload, redsOf, run, start, UNIX_ONLY } from "./support.mjs";

const dot = (level) => miff("columns=1 rows=1", [level, 0, 0]);
const dots = (count) => Buffer.concat(Array.from({ length: count }, (_, level) => dot(level)));

function begin(test, tree, args) {
  const child = start(test, tree, args.split(" "));
  const running = {
    out: "",
    err: "",
    stdin: child.stdin,
    status: once(child, "close").then(([status]) => status),
  };
  child.stdout.on("data", (bytes) => {
    running.out += bytes.toString("latin1");
  });
  child.stderr.on("data", (bytes) => {
    running.err += bytes;
  });
  return running;
}

test("convert --frame ends at its frame", async (t) => {
  const tree = makeTree(t);
  const { stdin, status } = begin(t, tree, "convert - x.png --frame 2");
  stdin.write(dots(3));
  assert.deepEqual([await status, redsOf(tree, "x.png")], [0, [2]]);
});

test("convert writes the first frame, and then tells of the others", async (t) => {
  const tree = makeTree(t);
  const running = begin(t, tree, "convert - x.png");
  running.stdin.write(dot(7));
  await eventually("the PNG", () => existsSync(join(tree, "x.png")));
  running.stdin.end(dot(8));
  assert.deepEqual([await running.status, redsOf(tree, "x.png")], [0, [7]]);
  assert.match(running.err, /^Only the first frame was converted/);
});

test("--frame all writes each frame as it comes, and ends with the names that a file gives", async (t) => {
  for (const count of [1, 11]) {
    const tree = makeTree(t, ["in", dots(count)]);
    const { stdin, status } = begin(t, tree, "convert - piped/x.png --frame all");
    stdin.write(dot(0));
    await eventually("the first PNG", () => existsSync(join(tree, "piped/x-0.png")));
    stdin.end(dots(count).subarray(dot(0).length));
    assert.equal(await status, 0);
    run(tree, "convert in filed/x.png --frame all");
    const names = listing(join(tree, "piped"));
    assert.deepEqual(names, listing(join(tree, "filed")));
    assert.deepEqual(
      names.flatMap((name) => redsOf(tree, "piped", name)),
      [...Array(count).keys()],
    );
  }
});

test("a sequence goes on to standard output frame by frame", async (t) => {
  const tree = makeTree(t, ["in", dots(2)]);
  const running = begin(t, tree, "convert - - --format miff");
  running.stdin.write(dot(0));
  await eventually("the first frame", () => running.out.includes("id=ImageMagick"));
  running.stdin.end(dot(1));
  assert.equal(await running.status, 0);
  assert.equal(running.out, run(tree, "convert in - --format miff").bytes.toString("latin1"));
});

for (const flag of ["", " --stats"]) {
  test(`info${flag} tells of each frame as it comes, and of the file last`, async (t) => {
    const file = dots(3).subarray(0, -1);
    const tree = makeTree(t, ["standard input", file]);
    const running = begin(t, tree, `info -${flag}`);
    running.stdin.write(dot(0));
    await eventually("the first frame", () => running.out.includes("Frame 0"));
    running.stdin.write(dot(1));
    await eventually("the second frame", () => running.out.includes("Frame 1"));
    running.stdin.end(file.subarray(2 * dot(0).length));

    const filed = run(tree, ["info", "standard input", flag.trim()].filter(Boolean));
    assert.deepEqual([await running.status, running.err], [1, filed.err]);
    const [summary, ...rest] = filed.out.trimEnd().split("\n");
    const expected = ["standard input: MIFF · still arriving", ...rest, summary, ""];
    assert.deepEqual(Buffer.from(running.out, "latin1").toString().split("\n"), expected);
  });
}

test("info reads a pipe that is longer than its readers may be apart", (t) => {
  const file = Buffer.concat(Array(15).fill(miff("columns=1000 rows=1000", Buffer.alloc(3e6, 5))));
  const tree = makeTree(t, ["standard input", file]);
  const piped = run(tree, "info - --stats --json", file);
  assert.equal(piped.out, run(tree, ["info", "standard input", "--stats", "--json"]).out);
  assert.equal(JSON.parse(piped.out)[0].frames[14].statistics[0].mean, 5);
});

test("a named pipe is read as it comes too", UNIX_ONLY, async (t) => {
  const tree = makeTree(t);
  execFileSync("mkfifo", [join(tree, "fifo")]);
  const { status } = begin(t, tree, "convert fifo x.png --frame 0");
  const writer = createWriteStream(join(tree, "fifo"));
  t.after(() => writer.destroy());
  // After a pause at the end of a frame, a read is left pending. Only Linux can cancel it.
  writer.write(dots(process.platform === "linux" ? 1 : 2));
  assert.deepEqual([await status, redsOf(tree, "x.png")], [0, [0]]);
});

test("a frame that is written early replaces no file that is not its final one", async (t) => {
  const tree = makeTree(t, ["x-0.png", "precious"]);
  const { stdin, status } = begin(t, tree, "convert - x.png --frame all -f");
  stdin.write(dot(5));
  await eventually("the early PNG", () => listing(tree).some((name) => name.startsWith(".")));
  stdin.end();
  assert.deepEqual(
    [await status, listing(tree), redsOf(tree, "x.png")],
    [0, ["x-0.png", "x.png"], [5]],
  );
  assert.equal(readFileSync(join(tree, "x-0.png"), "utf8"), "precious");
});

test("a frame that waits for its name is not left behind", UNIX_ONLY, async (t) => {
  for (const ending of ["refusal", "SIGINT", "SIGHUP"]) {
    const tree = makeTree(t, ["x-0.png", "old"], ["x-1.png", "old"]);
    const force = ending === "refusal" ? [] : ["--force"];
    const child = start(t, tree, ["convert", "-", "x.png", "--frame", "all", ...force]);
    child.stdin.write(dots(2));
    await eventually("both temporary files", () => listing(tree).length === 4);
    if (ending === "refusal") child.stdin.end();
    else child.kill(ending);
    assert.deepEqual(await once(child, "exit"), ending === "refusal" ? [1, null] : [null, ending]);
    assert.deepEqual(listing(tree), ["x-0.png", "x-1.png"]);
  }
});

test("a wrapper's checksum is checked though it lies past the frames that are wanted", (t) => {
  const wrapped = gzipSync(dots(9));
  wrapped[wrapped.length - 8] ^= 1;
  const tree = makeTree(t, ["in.gz", wrapped]);
  for (const args of [
    "in.gz x.png --frame 0",
    "in.gz x.png --frame all",
    "- x.png --frame 0 --strict",
  ]) {
    const { status, err } = run(tree, `convert ${args}`, wrapped);
    assert.deepEqual([status, listing(tree)], [1, ["in.gz"]], args);
    assert.match(err, /the gzip stream is damaged/);
  }
  assert.equal(run(tree, "convert in.gz x.png --frame 3 --partial").status, 1);
  assert.deepEqual(redsOf(tree, "x.png"), [3]);
});

test("--strict reads on to a checksum that is too far away to be reached otherwise", (t) => {
  const frame = gzipSync(miff("columns=4096 rows=4096 colorspace=Gray", Buffer.alloc(1 << 24)));
  const sound = Buffer.concat([gzipSync(dots(1)), ...Array(6).fill(frame)]);
  const damaged = Buffer.from(sound);
  damaged[damaged.length - 8] ^= 1;
  const tree = makeTree(t, ["sound.gz", sound], ["damaged.gz", damaged]);
  const convert = (args) => run(tree, `convert ${args} - --frame 0`);
  assert.match(convert("damaged.gz").err, /the gzip wrapper is not verified/);
  const refused = convert("damaged.gz --strict");
  assert.deepEqual([refused.status, refused.out], [1, ""]);
  assert.match(refused.err, /the gzip stream is damaged/);
  const { status, err } = convert("sound.gz --strict");
  assert.deepEqual([status, err], [0, ""]);
});

test("a short pipe that is too much to compose is refused before any frame is written", (t) => {
  const file = Buffer.concat(Array(200).fill(miff("columns=1 rows=1 page=8000x8000", [1, 2, 3])));
  // With timers disabled, the pipe never counts as slow, however busy the machine is.
  const stopClock = preload("globalThis.setTimeout = () => {};");
  const args = "convert - - --format miff --coalesce";
  const { status, out, err } = run(makeTree(t), args, file, stopClock);
  assert.deepEqual([status, out], [1, ""]);
  assert.match(err, /more than 34359738368 bytes to decode/);
});

test("a composed sequence goes on from a pipe that stays open", async (t) => {
  const tree = makeTree(t);
  const { stdin, status } = begin(t, tree, "convert - x.png --frame all --coalesce");
  stdin.write(dot(4));
  await eventually("the first PNG", () => existsSync(join(tree, "x-0.png")));
  stdin.end(dot(5));
  assert.deepEqual([await status, redsOf(tree, "x-0.png"), redsOf(tree, "x-1.png")], [0, [4], [5]]);
});
