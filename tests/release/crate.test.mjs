import assert from "node:assert/strict";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { execute, glenda, makeProject } from "../installed/project.mjs";
import { root } from "../support.mjs";

const project = makeProject();

const PROGRAM = `fn main() {
    pixelrelic::image::register();
    println!("{}", image::open("../glenda.bit").unwrap().width());
}`;

test("a native program builds on the packaged crate, with no WebAssembly dependency", () => {
  execute(root, "cargo", "package", "--locked", "--allow-dirty", "--target-dir", project);
  const crate = readdirSync(join(project, "package")).find((name) =>
    /^pixelrelic-[\d.]+$/.test(name),
  );
  const user = join(project, "user");
  mkdirSync(join(user, "src"), { recursive: true });
  writeFileSync(join(user, "src/main.rs"), PROGRAM);
  writeFileSync(
    join(user, "Cargo.toml"),
    `package = { name = "user", edition = "2024" }
    [dependencies]
    image = { version = "0.25", default-features = false }
    pixelrelic = { path = "../package/${crate}", features = ["image"] }`,
  );
  assert.equal(execute(user, "cargo", "run", "--quiet"), `${glenda.width}\n`);
  assert.doesNotMatch(execute(user, "cargo", "tree"), /wasm|js-sys|web-sys|serde/);
});

test("the integration tests of release 0.1.0 compile against the crate", () => {
  const RELEASE = "9ba0ca8";
  const copy = join(project, "released-tests");
  for (const path of ["Cargo.toml", "Cargo.lock", "src", "docs", "wasm", "scripts/bindgen"]) {
    cpSync(join(root, path), join(copy, path), { recursive: true });
  }
  const archive = join(project, "released-tests.tar");
  execute(root, "git", "archive", "--output", archive, RELEASE, "tests/codecs", "tests/fixtures");
  execute(copy, "tar", "-xf", archive);
  execute(copy, "cargo", "check", "--locked", "--test", "codecs", "--features", "image");
});
