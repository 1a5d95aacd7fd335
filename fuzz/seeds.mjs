// The seed corpus of each fuzzer: the fixtures, and small files for the cases that those lack.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../scripts/shell.mjs";
import { compress } from "../tests/compress.mjs";
import { pngs } from "./pngs.mjs";
import { profiles } from "./profiles.mjs";

/** @param {string[]} folders */
function fixtures(...folders) {
  return folders.flatMap((name) => {
    const folder = join(root, "tests", "fixtures", name);
    return readdirSync(folder).map((file) => readFileSync(join(folder, file)));
  });
}

/** @param {Buffer[]} files */
function withSequences(files) {
  const short = files.filter((file) => file.length < 2000);
  return [...files, ...short.map((file) => Buffer.concat([file, file]))];
}

/**
 * Returns the compressed stream in a MIFF's chunks. It is a valid bzip2 or xz wrapper, though its
 * content is not an image file.
 * @param {string} name
 */
function streamOf(name) {
  const file = readFileSync(join(root, "tests", "fixtures", "miff", name));
  const chunks = [];
  for (let at = file.indexOf(":\x1a") + 2; at < file.length; at += 4 + file.readUInt32BE(at)) {
    chunks.push(file.subarray(at + 4, at + 4 + file.readUInt32BE(at)));
  }
  return Buffer.concat(chunks);
}

const FONT = "16 13 # own\n0x20 0x7e latin.16\n0x100 0777 4 ../other/extra /* more */\n";
const fonts = [Buffer.from(FONT), Buffer.from(`\ufeff${FONT}`, "utf16le")];
const declared = Buffer.from(`Cursor c = {{-1, -1}, {${"0x0f, ".repeat(64)}}};\n`);
const unbraced = Buffer.from(`Cursor c = {0, 0, ${"0x0f, ".repeat(64)}};\n`);
const video = Buffer.from("TYPE=ccir601\nWINDOW=0 0 3 2\n\nabcdefghijkl");
const depth = Buffer.from("TYPE=dump\nWINDOW=0 0 2 1\nCHAN=z...\n\nabcdefgh");

const flushLeft = Buffer.from(`${"k8 0 0 2 1".replace(/\S+ ?/g, (word) => word.padEnd(12))}ab`);
const icon = Buffer.from("0x1234,0x5678,\n".repeat(9));
const program = Buffer.from(
  `int f(Cursor *c) { "/*"; }\nTexture a/b = {${"0x8001, ".repeat(16)}};\n`,
);

/** @param {string} keys */
const im7 = (keys) =>
  `id=ImageMagick version=1.0\nclass=DirectClass alpha-trait=Undefined\ncolumns=2 rows=1 ${keys}\n\f\n:\x1aab\ndef`;
const doubtful = [
  im7("number-meta-channels=1 channel-mask=0x7"),
  im7("profile-id=2"),
  im7("colorspace=Log film-gamma=0.5"),
  im7("colorspace=Jzazbz").replaceAll("\n", "\r\n"),
  `frame 1\n${im7("")}`,
].map((text) => Buffer.from(text));

/**
 * Returns a MIFF frame of 2 by 3 pixels, in a layout that its header does not declare.
 * @param {string} keys
 * @param {number[]} data
 */
function oldLayout(keys, data) {
  const header = `id=ImageMagick version=1.0\n${keys}\ncolumns=2 rows=3\n\f\n:\x1a`;
  return Buffer.concat([Buffer.from(header), Buffer.from(data)]);
}

/** @param {(level: number) => number[]} row */
const rows = (row) => [0, 1, 2].flatMap(row);
const GRAY = "colors=0 colorspace=Gray";
const PALETTE = "class=PseudoClass colors=3 depth=16";
const colormap = Array.from({ length: 18 }, (_, at) => 14 * at);
const oldLayouts = [
  oldLayout(
    GRAY,
    rows((level) => [level, 9, 0, 0, 0, 0]),
  ),
  oldLayout(
    GRAY,
    rows((level) => [level, level, level, 9, 9, 9]),
  ),
  oldLayout(
    `${GRAY} compression=RLE`,
    rows((level) => [level, level, level, 1]),
  ),
  oldLayout(PALETTE, [...colormap, ...rows((index) => [index, 1, 2, 2])]),
  oldLayout(PALETTE, [...colormap, ...rows((index) => [0, index, 0, 1])]),
  oldLayout(`${PALETTE} colorspace=sRGB`, [...colormap, ...rows((index) => [index, 0, 1, 0])]),
  oldLayout(
    "matte=True compression=RLE",
    rows((level) => [level, 5, 6, 0, 1]),
  ),
];
const reencoded = ["\n", "\r\n"].map((end) =>
  Buffer.from(`${im7("")}\ufffd\ufffdé\n`.replaceAll("\n", end)),
);

const annotated = [
  ...profiles.map((icc) =>
    Buffer.concat([
      Buffer.from(im7(`profile-icc=${icc.length}`).slice(0, -6)),
      icc,
      Buffer.from("abcdef"),
    ]),
  ),
  Buffer.from(im7("delay=5 page=3x3+1+1 orientation=RightTop label={a} resolution=72").repeat(2)),
];

const formats = {
  plan9: withSequences([...fixtures("plan9"), flushLeft]),
  plan9_text: withSequences([
    ...fixtures("plan9-text"),
    ...fonts,
    declared,
    unbraced,
    icon,
    program,
  ]),
  picfile: withSequences([...fixtures("picfile"), video, depth]),
  miff: withSequences([
    ...fixtures("miff", "miff-historic"),
    ...doubtful,
    ...oldLayouts,
    ...reencoded,
  ]),
};
const wrapped = [
  gzipSync(video),
  streamOf("im7-rgb16-bzip.miff"),
  streamOf("im7-rgba8-lzma.miff"),
  compress(video),
  ...fixtures("compress").map((file) => file.subarray(0, 3000)),
];

/** @type {Record<string, Buffer[]>} */
export const SEEDS = {
  ...formats,
  convert: [...Object.values(formats).flat(), ...annotated],
  icc: profiles,
  png: pngs,
  inspect: [...Object.values(formats).flat(), ...wrapped],
  stream: [
    ...Object.values(formats).flat(),
    ...annotated,
    ...wrapped,
    gzipSync(annotated.at(-1) ?? ""),
  ],
};
