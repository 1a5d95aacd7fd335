// Writes the benchmarks' input files, which take 1.2 GB. ImageMagick writes the MIFFs, and also the
// pixel data of two picfiles: the fax and `pico.pic`. The pixelrelic package writes the rest.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ensureMagicks } from "../scripts/setup/magick.mjs";
import { DIGESTS, FOLDER, SIDE, SMALLER_SIDE } from "./cases.mjs";
import { loadPackage } from "./package.mjs";
import { lineArt, photo } from "./pictures.mjs";
import { pressProfile, wideProfile } from "./profiles.mjs";

/** @typedef {import("./pictures.mjs").Pixels} Pixels */

const { encode } = await loadPackage();
const [magick = ""] = (await ensureMagicks()).ImageMagick;
/** @type {Record<string, string>} */
const digests = {};

/** @type {(file: string, picture: Pixels, ...parts: (string | Uint8Array)[]) => void} */
function save(file, { data }, ...parts) {
  writeFileSync(join(FOLDER, file), Buffer.concat(parts.map((part) => Buffer.from(part))));
  digests[file] = createHash("sha256").update(data).digest("hex");
}

/** @type {(input: Pixels["data"] | Uint8Array, args: string, side?: number) => Buffer} */
function convert(input, args, side = SIDE) {
  const all = ["-size", `${side}x${side}`, "-depth", "8", ...args.split(" ")];
  return execFileSync(magick, all, { input, cwd: FOLDER, maxBuffer: Infinity });
}

/** @type {(level: (at: number) => number) => Pixels} */
function pictureOf(level) {
  const data = new Uint8ClampedArray(4 * SIDE * SIDE).map((_, at) => level(at));
  return { width: SIDE, height: SIDE, data };
}

/**
 * The colour of an index in Plan 9's standard colormap, by the rule in color(6).
 * @param {number} index
 */
function rgbv(index) {
  const red = index >> 6;
  const shade = (index >> 4) & 3;
  const rest = (index + red - shade) & 15;
  const hue = [red, rest >> 2, rest & 3];
  const top = Math.max(...hue);
  return [...hue.map((part) => 17 * (top ? (part * (4 * top + shade)) / top : shade)), 255];
}

/** @param {Pixels} colour */
function saveMiffs(colour) {
  const compressions = { rgb8: "None", rle: "RLE", zip: "Zip", bzip: "BZip" };
  for (const [name, method] of Object.entries(compressions)) {
    const file = convert(colour.data, `rgba:- -alpha off -compress ${method} miff:-`);
    save(`${name}.miff`, colour, file);
  }
  const withAlpha = pictureOf((at) => (at % 4 < 3 ? (colour.data[at] ?? 0) : 204));
  save("rgba16.miff", withAlpha, convert(withAlpha.data, "rgba:- -depth 16 -compress None miff:-"));

  const reduce = "rgba:- -alpha off +dither -treedepth 5 -colors 256 -depth 8 -compress RLE miff:-";
  const pseudo = convert(colour.data, reduce);
  if (!pseudo.includes("class=PseudoClass")) throw new Error("ImageMagick made no palette");
  const reduced = convert(pseudo, "miff:- rgba:-");
  save("pseudo-rle.miff", { ...colour, data: new Uint8ClampedArray(reduced) }, pseudo);
}

/** @param {Pixels} colour */
function saveSmallerMiffs(colour) {
  /** @param {string} options */
  const miff = (options) =>
    convert(colour.data, `rgba:- -alpha off ${options} -compress None miff:-`, colour.width);
  const floats = "-define quantum:format=floating-point";
  save("photo.miff", colour, miff("-depth 8"));
  save("rgb16.miff", colour, miff("-depth 16"));
  save("half.miff", colour, miff(`-depth 16 ${floats}`));
  save("float.miff", colour, miff(`-depth 32 ${floats}`));
  save("turned.miff", colour, miff("-rotate -90 +repage -orient RightTop"));

  writeFileSync(join(FOLDER, "wide.icc"), wideProfile());
  writeFileSync(join(FOLDER, "press.icc"), pressProfile());
  writeFileSync(join(FOLDER, "gray16.miff"), miff("-colorspace Gray -depth 16"));
  writeFileSync(join(FOLDER, "inks.miff"), miff("-colorspace CMYK"));
  writeFileSync(join(FOLDER, "linear16.miff"), miff("-colorspace RGB -depth 16"));
  writeFileSync(join(FOLDER, "linear-half.miff"), miff(`-colorspace RGB -depth 16 ${floats}`));
  writeFileSync(join(FOLDER, "linear-float.miff"), miff(`-colorspace RGB -depth 32 ${floats}`));
  writeFileSync(join(FOLDER, "lab.miff"), miff("-colorspace Lab -depth 16"));
  writeFileSync(join(FOLDER, "matrix.miff"), miff("-profile wide.icc -blur 0x0.4 -depth 16"));
  writeFileSync(join(FOLDER, "cmyk.miff"), miff("-colorspace CMYK -profile press.icc"));
}

/** @type {(colour: Pixels, art: Pixels, page: Pixels) => Promise<void>} */
async function savePlan9(colour, art, page) {
  /** @type {(picture: Pixels, chan: string, compressed: boolean) => Promise<Uint8Array>} */
  const write = (picture, chan, compressed) =>
    encode(picture, { format: "plan9", chan, compressed });
  const indexes = (await write(colour, "m8", false)).subarray(-SIDE * SIDE);
  const colormap = Array.from({ length: 256 }, (_, index) => rgbv(index).map(Math.floor));
  const mapped = pictureOf((at) => colormap[indexes[at >> 2] ?? 0]?.[at % 4] ?? 0);
  for (const [chan, picture] of Object.entries({ r8g8b8: colour, m8: mapped, k1: page })) {
    save(`${chan}.bit`, picture, await write(picture, chan, false));
    save(`${chan}-z.bit`, picture, await write(picture, chan, true));
  }
  save("art-z.bit", art, await write(art, "r8g8b8", true));

  // With an alpha of a third (85), levels that are multiples of 3 are premultiplied without
  // rounding.
  const glass = pictureOf((at) => (at % 4 < 3 ? 3 * Math.floor((colour.data[at] ?? 0) / 3) : 85));
  save("a8r8g8b8.bit", glass, await write(glass, "a8r8g8b8", false));
}

/** @type {(colour: Pixels, art: Pixels, page: Pixels) => Promise<void>} */
async function savePicfiles(colour, art, page) {
  const format = "picfile";
  save("dump.pic", colour, await encode(colour, { format, type: "dump" }));
  save("runcode.pic", colour, await encode(colour, { format, type: "runcode" }));
  save("art-runcode.pic", art, await encode(art, { format, type: "runcode" }));
  save("bitmap.pic", page, await encode(page, { format, type: "bitmap" }));

  const window = `WINDOW=0 0 ${SIDE} ${SIDE}`;
  const planes = convert(colour.data, "rgba:- -interlace plane rgb:-");
  save("pico.pic", colour, `TYPE=pico\n${window}\nNCHAN=3\nCHAN=rgb\n\n`, planes);
  const fax = convert(page.data, "rgba:- -alpha off -define tiff:fill-order=lsb group4:-");
  save("g4.pic", page, `TYPE=ccitt-g4\n${window}\n\n`, fax);
}

mkdirSync(FOLDER, { recursive: true });
const colour = photo(SIDE);
const page = lineArt(SIDE, [[0, 0, 0]]);
const art = lineArt(SIDE, [
  [20, 20, 30],
  [190, 40, 30],
  [30, 70, 170],
]);
saveMiffs(colour);
saveSmallerMiffs(photo(SMALLER_SIDE));
await savePlan9(colour, art, page);
await savePicfiles(colour, art, page);
writeFileSync(DIGESTS, JSON.stringify(digests));
