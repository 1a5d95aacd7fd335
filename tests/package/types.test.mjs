// www/lib/info.ts is written by hand, and the values come from Rust. tsc checks that they agree.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { decode, inspect } from "pixelrelic";
import { packageCommand } from "../../scripts/shell.mjs";
import { fixture, makeTree, manifest, miff, picfile, plan9, root } from "../support.mjs";

const OPTIONS = { details: true, partial: true, coalesce: true };
const dot = (keys, before = []) => miff(`columns=1 rows=1 ${keys}`, [...before, 1, 2, 3]);
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** Files for the cases that the fixtures lack. */
const OTHERS = [
  gzipSync(dot("profile=xmp", [0, 0, 0, 1, 0])),
  joined("a warning\n", dot("resolution=1x2 units=PixelsPerInch"), "\n\n", miff("rows=1", [0])),
  dot("resolution=1x2 units=PixelsPerCentimeter").subarray(0, -1),
  dot("colorspace=Unheard"),
  picfile("dump", "WINDOW=0 0 1 1\nCHAN=q", [0]),
  joined("9 7\n0 9 subfont\n"),
  joined("int a;\nTexture t = {\n", "0x0000, ".repeat(16), "\n};\n"),
  joined(plan9("k8 0 0 1 1", [0]), [1, 2]),
];

/** Every member's path, and with each string its value: `frames.sections.kind=header`. */
const PATHS = `type Paths<T> = T extends (infer Item)[] ? Paths<Item>
  : T extends object ? { [Key in keyof T & string]-?: \`.\${Key}\${"" | Paths<T[Key]>}\` }[keyof T & string]
  : string extends T ? never
  : T extends string ? \`=\${T}\` : never;`;

function pathsIn(value) {
  if (Array.isArray(value)) return value.flatMap(pathsIn);
  if (typeof value !== "object") return typeof value === "string" ? [`=${value}`] : [];
  return Object.entries(value).flatMap(([key, member]) =>
    ["", ...pathsIn(member)].map((path) => `.${key}${path}`),
  );
}

/** Returns the result of `inspect`, and a copy with the first frame as `decode` describes it. */
async function described(file) {
  const info = await inspect(file, OPTIONS);
  const picture = await decode(file, OPTIONS).catch(() => undefined);
  return picture ? [info, { ...info, frames: [picture.info] }] : [info];
}

/** Returns tsc's errors. It reports any member or kind that is in only `infos` or the types. */
function complaints(t, infos, ...lines) {
  // A font and a frame have different kinds of section, of one type.
  const paths = infos
    .flatMap(pathsIn)
    .map((path) => path.replace(".font.sections", ".frames.sections"));
  const program = [
    `import type { DecodeError, FileInfo, Picture, Warning } from ${JSON.stringify(join(root, "dist/types/lib/index.js"))};`,
    ...infos.map(
      (info, number) => `export const info${number}: FileInfo = ${JSON.stringify(info)};`,
    ),
    ...lines,
    PATHS,
    `const found = ${JSON.stringify(Object.fromEntries(paths.map((path) => [path, true])))};`,
    `type Missing = Exclude<Paths<FileInfo>, keyof typeof found | \`.font.sections\${string}\`>;`,
    "export const missing: Record<Missing, true> = {};",
  ];
  const folder = makeTree(t, ["check.mts", program.join("\n")]);
  const [command, ...args] = packageCommand("typescript", "tsc");
  const flags = [
    "--strict",
    "--noEmit",
    "--noErrorTruncation",
    "--module",
    "nodenext",
    "check.mts",
  ];
  const { status, stdout } = spawnSync(command, [...args, ...flags], {
    cwd: folder,
    encoding: "utf8",
  });
  return status === 0 ? undefined : stdout;
}

const files = [...manifest.map(({ file }) => fixture(file)), ...OTHERS];
const infos = (await Promise.all(files.map(described))).flat();

test("what the wasm gives has the declared members and kinds, and no others", async (t) => {
  const { data, ...picture } = await decode(dot("").subarray(0, -1), OPTIONS);
  const line = `export const picture: Omit<Picture, "data"> = ${JSON.stringify(picture)};`;
  assert.equal(complaints(t, infos, line), undefined);
});

test("a program's own warnings and errors need none of the newer members", (t) => {
  const lines = [
    'export const error: DecodeError = { name: "DecodeError", code: "corrupt", message: "" };',
    'export const warnings: Warning[] = [error, new Error(""), { message: "" }];',
  ];
  assert.equal(complaints(t, infos, ...lines), undefined);
});

test("a member that is added or dropped on one side is noticed", (t) => {
  const drifted = infos.map(({ wrapper, ...info }) => info).with(0, { ...infos[0], added: 1 });
  assert.match(complaints(t, drifted), /"added".*'FileInfo'.*\.wrapper/s);
});

test("every section, channel and warning has the members that the types leave optional", () => {
  const frames = infos.flatMap(({ frames, font }) => (font ? [font] : frames));
  const warnings = infos.flatMap(({ warnings }) => warnings);
  const parts = frames.flatMap(({ sections, channels = [] }) => [...sections, ...channels]);
  assert.deepEqual(
    [...parts, ...warnings].filter(({ kind }) => !kind),
    [],
  );
  assert.deepEqual(
    warnings.filter(({ reason }) => !reason),
    [],
  );
});
