// The real programs read what `keep` writes.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { ImageMagick, initializeImageMagick } from "@imagemagick/magick-wasm";
import { convert, encode } from "pixelrelic";
import { ensureMagicks } from "../../scripts/setup/magick.mjs";
import { ensureProgram } from "../../scripts/setup/programs.mjs";
import { chunkOf, pngOf } from "../foreign.mjs";
import { fixture, makeTree, manifest, seededBytes, words } from "../support.mjs";

const random = seededBytes(1);
const samples = Array.from({ length: 4 * 35 }, () => 256 * random() + random());
const PROPERTIES = { comment: "two\nlines", label: "café au lait", "x:own": "a b" };

/** The smallest profile that libpng accepts: a header that states its purpose, and no tags. */
function emptyProfile() {
  const profile = Buffer.alloc(132 + 400, "noise that does not compress away");
  profile.fill(0, 0, 132).writeUInt32BE(profile.length);
  profile.write("\x02\x10\0\0scnrRGB XYZ ", 8);
  profile.write("acsp", 36);
  Buffer.from("0000f6d6000100000000d32d", "hex").copy(profile, 68);
  return profile;
}

/** A profile with a gamma of 1 and its own primaries, so that applying it would be visible. */
function linearProfile() {
  const xyz = (...numbers) =>
    `58595a2000000000${numbers
      .map((one) =>
        Math.round(one * 65536)
          .toString(16)
          .padStart(8, "0"),
      )
      .join("")}`;
  const curve = "637572760000000000000000";
  const tags = {
    rXYZ: xyz(0.6, 0.3, 0),
    gXYZ: xyz(0.2, 0.6, 0.1),
    bXYZ: xyz(0.16, 0.1, 0.72),
    rTRC: curve,
    gTRC: curve,
    bTRC: curve,
  };
  const profile = emptyProfile();
  profile.writeUInt32BE(6, 128);
  for (const [index, [name, hex]] of Object.entries(tags).entries()) {
    const entry = 132 + 12 * index;
    const start = 204 + 20 * index;
    profile.write(name, entry);
    profile.writeUInt32BE(start, entry + 4);
    profile.writeUInt32BE(hex.length / 2, entry + 8);
    profile.write(hex, start, "hex");
  }
  return profile;
}

const PROFILES = {
  icc: linearProfile(),
  exif: Buffer.from("4578696600004d4d002a00000008000101120003000000010001000000000000", "hex"),
  xmp: Buffer.from('<x:xmpmeta xmlns:x="adobe:ns:meta/"></x:xmpmeta>'),
};

/** The same picture, profiles and properties, as each program stores them. */
function sourceFor(name) {
  const isGm = name === "GraphicsMagick";
  const profiles = Object.entries(PROFILES);
  const keys = [
    `id=ImageMagick version=1.0 class=DirectClass ${isGm ? "" : "colors=0"} matte=True`,
    "columns=7 rows=5 depth=16 page=+3+4 units=pixels-per-centimeter resolution=30x40",
    ...profiles.map(([kind, { length }]) =>
      isGm ? `profile-${kind}=${length}` : `profile=${kind}`,
    ),
    ...Object.entries(PROPERTIES).map(([key, value]) => `${key}={${value}}`),
  ];
  const stored = profiles.flatMap(([, bytes]) =>
    isGm ? [bytes] : [words(0, bytes.length), bytes],
  );
  return Buffer.concat([
    Buffer.from(`${keys.join("\n")}\n\f\n:\x1a`),
    ...stored,
    words(...samples),
  ]);
}

/** Converts a PNG of two grey pixels, with these chunks, to MIFF. */
function miffFromPng(...chunks) {
  const pixels = chunkOf("IDAT", deflateSync(Buffer.from([0, 10, 10, 10, 20, 20, 20])));
  const png = pngOf(2, 1, Buffer.concat([...chunks, pixels]), [8, 2, 0, 0, 0]);
  return convert(png, { format: "miff", compression: "none", keep: true });
}
const GREY_PIXELS = Buffer.from([10, 10, 10, 20, 20, 20]);

for (const [name, [program, ...verb]] of Object.entries(await ensureMagicks())) {
  const read = (input, format, ...args) => {
    const { status, stdout, stderr } = spawnSync(program, [...verb, `${format}:-`, ...args], {
      input,
    });
    assert.deepEqual([status, `${stderr}`], [0, ""]);
    return stdout;
  };
  const samplesOf = (file, format) =>
    read(file, format, "-depth", "16", "-endian", "MSB", "rgba:-");

  for (const options of [
    { format: "png" },
    { format: "miff" },
    { format: "miff", compression: "zip" },
  ]) {
    test(`${name} reads the same samples, profiles and properties from ${Object.values(options).join(" in ")}`, async () => {
      const { format } = options;
      const { bytes, losses } = await convert(sourceFor(name), { ...options, keep: true });
      assert.deepEqual([losses, samplesOf(bytes, format)], [[], words(...samples)]);
      for (const [kind, profile] of Object.entries(PROFILES)) {
        assert.deepEqual(read(bytes, format, `${kind}:-`), profile, kind);
      }
      const told = (text) => `${read(bytes, format, "-format", text, "info:-")}`.trimEnd();
      for (const [key, value] of Object.entries(PROPERTIES)) assert.equal(told(`%[${key}]`), value);
      assert.match(told("%x %y %g"), /^30\b.* 40\b.*\+3\+4$/);
    });
  }

  test(`${name} reads a MIFF of 16 bits that is written anew, and text cannot break out of it`, async () => {
    const picture = { width: 7, height: 5, data: Uint16Array.from(samples) };
    assert.deepEqual(
      samplesOf(await encode(picture, { format: "miff" }), "miff"),
      words(...samples),
    );

    const picfile =
      "TYPE=dump\nWINDOW=0 0 1 1\nlabel=a} columns=2 x={\\\ncolumns=3\nnote=\0 :\x1a\nown=a b\n\n\x07";
    const { bytes, losses } = await convert(Buffer.from(picfile), { format: "miff", keep: true });
    assert.match(losses[0].message, /replaced: "columns", "label", "note"$/);
    assert.equal(`${read(bytes, "miff", "-format", "%w %[own]", "info:-")}`.trim(), "1 a b");
    assert.deepEqual(samplesOf(bytes, "miff"), words(0x707, 0x707, 0x707, 0xffff));
  });

  test(`${name} takes a PNG's text for text, though MIFF gives its name a meaning`, async () => {
    const texts = { compress: "RLE", Quality: "9", Type: "Bilevel", Gamma: "1" };
    const chunks = Object.entries(texts).map((pair) => chunkOf("tEXt", pair.join("\0")));
    const { bytes } = await miffFromPng(...chunks);
    assert.deepEqual(read(bytes, "miff", "-depth", "8", "rgb:-"), GREY_PIXELS);
    for (const [key, value] of Object.entries(texts)) {
      assert.equal(`${read(bytes, "miff", "-format", `%[text:${key}]`, "info:-")}`.trim(), value);
    }
  });

  test(`${name} reads a MIFF from a PNG unless a warning names it`, async () => {
    const texts = (count) => Array.from({ length: count }, (_, n) => chunkOf("tEXt", `k${n}\0v`));
    const profile = chunkOf("iCCP", [...Buffer.from("p\0\0"), ...deflateSync(PROFILES.icc)]);
    const cases = [[profile], ...Array.from({ length: 16 }, (_, more) => texts(240 + more))];
    for (const chunks of cases) {
      const { bytes, warnings } = await miffFromPng(...chunks);
      const args = [...verb, "miff:-", "-depth", "8", "rgb:-"];
      const isRead = spawnSync(program, args, { input: bytes }).stdout.equals(GREY_PIXELS);
      const isWarned = warnings.some(({ message }) => message.startsWith(`${name} will`));
      assert.equal(isRead, !isWarned, `${chunks.length} chunks`);
    }
  });
}

test("an opening brace, at which ImageMagick 7 ends a value, cannot start a comment", async () => {
  const wasm = new URL(import.meta.resolve("@imagemagick/magick-wasm/magick.wasm"));
  await initializeImageMagick(readFileSync(wasm));
  const picfile = Buffer.from("TYPE=dump\nWINDOW=0 0 1 1\ncomment=own\nlabel=a {b\n\n\x07");
  const { bytes, losses } = await convert(picfile, { format: "miff", keep: true });
  const texts = ImageMagick.read(bytes, (image) => [image.comment, image.label]);
  assert.deepEqual(texts, ["own", "a \ufffdb"]);
  assert.match(losses[0].message, /replaced: "label"$/);
});

test("pngcheck accepts the PNG of every fixture", async (t) => {
  await ensureProgram("pngcheck");
  const sources = [...manifest.map(({ file }) => fixture(file)), sourceFor("ImageMagick")];
  const converted = await Promise.all(
    sources.map((file) => convert(file, { format: "png", keep: true })),
  );
  const files = converted.map(({ bytes }, index) => [`${index}.png`, bytes]);
  const { status, stdout } = spawnSync("pngcheck", ["-q", ...files.map(([path]) => path)], {
    cwd: makeTree(t, ...files),
  });
  assert.deepEqual([`${stdout}`, status], ["", 0]);
});
