import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const fixtureUrl = (name) => new URL(`fixtures/${name}`, import.meta.url);
export const fixture = (name) => readFileSync(fixtureUrl(name));

export const manifest = fixture("manifest.jsonl")
  .toString()
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));

export const expectedFrames = (name) => manifest.find(({ file }) => file === name).frames;

export const sha256 = (bytes) => createHash("sha256").update(bytes).digest("hex");

/** Summarises a picture as the manifest does. Transparent pixels are hashed as zeros. */
export function summarise({ width, height, data }) {
  const pixels = Uint8Array.from(data);
  for (let at = 0; at < pixels.length; at += 4)
    if (pixels[at + 3] === 0) pixels.fill(0, at, at + 3);
  return { width, height, sha256: sha256(pixels) };
}

export function picfile(type, attributes, data) {
  return Buffer.concat([Buffer.from(`TYPE=${type}\n${attributes}\n\n`), Buffer.from(data)]);
}

export function miff(keys, data) {
  const header = `id=ImageMagick version=1.0 alpha-trait=Undefined\n${keys}\n\f\n:\x1a`;
  return Buffer.concat([Buffer.from(header), Buffer.from(data)]);
}

export function greyPicfile(width, height, level) {
  return picfile("dump", `WINDOW=0 0 ${width} ${height}`, Buffer.alloc(width * height, level));
}

/** Returns a picture. `colorAt` returns a pixel's four levels, given its index. */
export function paint(width, height, colorAt) {
  const data = new Uint8ClampedArray(4 * width * height);
  for (let index = 0; index < width * height; index++) data.set(colorAt(index), 4 * index);
  return { width, height, data };
}

/** Returns a generator of pseudo-random bytes, which are the same in every run. */
export function seededBytes(seed) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  };
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** Runs a module in a new process, and returns the JSON that it prints. */
export function printedBy(script, ...flags) {
  const args = [...flags, "--input-type=module", "-e", script];
  return JSON.parse(execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" }));
}

export const columns = (...words) => words.map((word) => `${String(word).padStart(11)} `).join("");

/** `header` is the chan and the rectangle, with single spaces. */
export function plan9(header, data) {
  return Buffer.concat([Buffer.from(columns(...header.split(" "))), Buffer.from(data)]);
}

/** Writes files, each a path and its bytes, into a new folder called `tree`. */
export function makeTree(test, ...files) {
  const parent = mkdtempSync(join(tmpdir(), "pixelrelic-"));
  test.after(() => rmSync(parent, { recursive: true }));
  const tree = join(parent, "tree");
  mkdirSync(tree);
  for (const [path, bytes] of files) {
    mkdirSync(dirname(join(tree, path)), { recursive: true });
    writeFileSync(join(tree, path), bytes);
  }
  return tree;
}

/** Samples as big-endian bytes, as MIFF and PNG store them. */
export const words = (...samples) => Buffer.from(Uint16Array.from(samples).buffer).swap16();
export const singles = (...samples) => Buffer.from(Float32Array.from(samples).buffer).swap32();
/** The keys of a MIFF whose samples are `singles`. */
export const SINGLES = "depth=32 quantum:format=floating-point";

/** A grey MIFF of singles, and one of 16 bits. */
export const floats = (width, height, samples, keys = "") =>
  miff(`columns=${width} rows=${height} colorspace=Gray ${SINGLES} ${keys}`, singles(...samples));
export const deepGrey = (width, height, samples, keys = "") =>
  miff(`columns=${width} rows=${height} colorspace=Gray depth=16 ${keys}`, words(...samples));

/** A subfont whose one glyph is a dot, `width` pixels wide. */
export const dotSubfont = (width = 1) =>
  Buffer.concat([
    plan9("k8 0 0 1 1", [255]),
    Buffer.from(columns(1, 1, 1)),
    Buffer.from([0, 0, 0, 1, 0, width, 1, 0, 0, 0, 0, 0]),
  ]);
