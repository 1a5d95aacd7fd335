import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { greyPicfile, makeTree, root } from "../support.mjs";
import { listing, preload, run, UNIX_ONLY } from "./support.mjs";

const read = (path) => readFileSync(join(root, path), "utf8");

test("--version is the package's", () => {
  assert.equal(run(root, "--version").out, `${JSON.parse(read("package.json")).version}\n`);
});

test("the first release's path, dist/cli.js, still runs the command", (t) => {
  const cwd = makeTree(t, ["dot", greyPicfile(1, 1, 0)]);
  const printed = execFileSync(process.execPath, [join(root, "dist/cli.js"), "info", "dot"], {
    cwd,
  });
  assert.match(`${printed}`, /picfile/);
  assert.equal(`${printed}`, run(cwd, "info dot").out);
});

test("without its WebAssembly, the command names that file, and compare gives no verdict", (t) => {
  const cwd = makeTree(t, ["dot", greyPicfile(1, 1, 0)]);
  cpSync(join(root, "dist/cli"), join(cwd, "dist/cli"), { recursive: true });
  const args = ["dist/cli/main.cjs", "compare", "dot", "dot"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd });
  assert.equal(status, 2);
  assert.match(`${stdout}${stderr}`, /WebAssembly could not be loaded.*pixelrelic\.wasm/);
});

test("the command runs once when Node knows it by two paths", UNIX_ONLY, (t) => {
  const cwd = makeTree(t);
  symlinkSync(root, join(cwd, "linked"));
  const args = ["--preserve-symlinks-main", "linked/dist/cli/main.cjs", "--version"];
  assert.equal(`${execFileSync(process.execPath, args, { cwd })}`, run(root, "--version").out);
});

test("one small file loads neither the server nor the checksums", (t) => {
  const tree = makeTree(t, ["dot", greyPicfile(1, 1, 0)]);
  const listsModules = preload(`import { writeSync } from "node:fs";
    process.on("exit", () => writeSync(2, JSON.stringify(process.moduleLoadList)));`);
  const slowModulesOf = (args) => {
    const loaded = JSON.parse(run(tree, args, "", listsModules).err);
    return ["crypto", "http"].filter((name) => loaded.includes(`NativeModule ${name}`));
  };
  assert.deepEqual(slowModulesOf("info dot"), []);
  assert.deepEqual(slowModulesOf("convert -q dot a.png"), []);
  assert.deepEqual(slowModulesOf("convert -q dot b.png --manifest m.json"), ["crypto"]);
  assert.deepEqual(slowModulesOf("view --help"), ["crypto", "http"]);
});

test("each command has help, and the manual has each of its options", () => {
  const manual = read("docs/cli.md");
  for (const command of ["info", "convert", "compare", "view"]) {
    assert.match(run(root, "--help").out, new RegExp(`pixelrelic ${command} `));
    const { status, out } = run(root, `${command} -h`);
    assert.deepEqual([status, out], [0, run(root, `help ${command}`).out]);
    for (const flag of out.match(/--[a-z-]+/g)) assert.ok(manual.includes(`\`${flag}`), flag);
  }
});

test("a mistake in the command exits with 2, says what it is, and writes nothing", (t) => {
  const picture = greyPicfile(1, 1, 0);
  const tree = makeTree(t, ["a", picture], ["b", picture], ["c", picture]);
  const mistakes = {
    "": /a command is needed/,
    constructor: /"constructor" is not a command/,
    info: /needs a file/,
    "info --jsno a": /no option --jsno/,
    "info --json=1 a": /--json takes no value/,
    "info - -": /only once/,
    "convert a": /needs an input and an output/,
    "convert a b --force": /"b" must end in .png/,
    "convert a b c --force": /"c" is not one/,
    "convert a b x.png": /"x.png" is not one/,
    "convert a b -": /"-" is not one/,
    "convert a x.png --frame": /--frame needs a value/,
    "convert a x.png --frame -1": /number from 0, or "all", not "-1"/,
    "convert a - --frame all": /needs a file or a folder/,
    "convert a x --format gif": /--format takes png, plan9, picfile, miff, not "gif"/,
    "convert a x.png --chan m8": /--chan is not for PNG/,
    "convert a b out --dither": /--dither is not for PNG/,
    "convert a x.bit --chan k3": /"k3" does not add up/,
    "convert a x.bit --compressed --no-compressed": /cannot be used together/,
    "convert a x.bit --background pink": /--background takes black, white or RRGGBB/,
    "convert a x.pic --type pico": /type must be one of dump, runcode, bitmap, not "pico"/,
    "convert a x.miff --chan m8": /miff has no option chan/,
    "view --port 65536": /--port takes a number/,
  };
  for (const [args, expected] of Object.entries(mistakes)) {
    const { status, out, err } = run(tree, args);
    assert.deepEqual([status, out], [2, ""], args);
    assert.match(err, expected);
    assert.match(err, /Try "pixelrelic .*--help"/);
  }
  assert.deepEqual(listing(tree), ["a", "b", "c"]);
});
