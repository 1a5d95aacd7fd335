// A user's project outside the checkout, with the package installed and a few pictures.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expectedFrames, fixture, root } from "../support.mjs";

const GLENDA = "plan9/b8g8r8-gradient-53x23-u.bit";
export const [glenda] = expectedFrames(GLENDA);

/** Without what `npm test` has added to the environment, which a user's shell lacks. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cafile))|NODE_TEST)/.test(name),
  ),
);

export function execute(cwd, program, ...args) {
  const shell = process.platform === "win32" && program === "npm";
  return execFileSync(program, args, { cwd, env, shell, encoding: "utf8", stdio: "pipe" });
}

/** An empty folder that is removed when this process ends. */
function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "pixelrelic-user-")));
  process.once("exit", () => rmSync(folder, { recursive: true }));
  return folder;
}

/** A project with no packages. */
export function makeProject() {
  const folder = temporaryFolder();
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }');
  addPictures(folder);
  return folder;
}

export function addPictures(folder) {
  const archive = join(folder, "archive");
  mkdirSync(archive, { recursive: true });
  writeFileSync(join(folder, "glenda.bit"), fixture(GLENDA));
  writeFileSync(join(folder, "spin.miff"), fixture("miff/im7-anim-previous.miff"));
  writeFileSync(join(archive, "whole.bit"), fixture(GLENDA));
  writeFileSync(join(archive, "cut.bit"), fixture(GLENDA).subarray(0, 100));
  writeFileSync(join(archive, "notes.txt"), "Not a picture.");
}

let tarball;

/** Returns the path of the tarball of what has been built. It is packed on the first call. */
export function packTarball() {
  if (tarball) return tarball;
  const folder = temporaryFolder();
  const printed = execute(root, "npm", "pack", "--ignore-scripts", "--pack-destination", folder);
  tarball = join(folder, printed.trim().split("\n").at(-1));
  return tarball;
}

/** Returns a new project with that tarball, and the programs in `app/`. */
export function installTarball() {
  const project = makeProject();
  execute(project, "npm", "install", "--offline", "--no-audit", packTarball());
  cpSync(new URL("app", import.meta.url), project, { recursive: true });
  return project;
}
