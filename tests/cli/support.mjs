import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { createInterface } from "node:readline";
import { PNG } from "pngjs";
import { root } from "../support.mjs";
import { WAIT_TIMEOUT_MS } from "../waiting.mjs";

export const CLI = join(root, "dist", "cli", "main.cjs");
export const UNIX_ONLY = { skip: process.platform === "win32" };

/** Node's flags for running `code` before the command. */
export const preload = (code) => ["--import", `data:text/javascript,${encodeURIComponent(code)}`];

/** Runs the command in `cwd`. `args` are split at spaces, unless they are a list. */
export function run(cwd, args, input, nodeFlags = []) {
  const words = Array.isArray(args) ? args : args.split(" ").filter(Boolean);
  const { status, stdout, stderr } = spawnSync(process.execPath, [...nodeFlags, CLI, ...words], {
    cwd,
    input,
  });
  return { status, bytes: stdout, out: `${stdout}`, err: `${stderr}` };
}

/** Starts the command, and stops it when the test ends. */
export function start(test, cwd, args, { env, nodeFlags = [], program = CLI } = {}) {
  const child = spawn(process.execPath, [...nodeFlags, program, ...args], {
    cwd,
    env: { ...process.env, ...env },
  });
  test.after(() => child.kill());
  return child;
}

export async function firstLine(stream) {
  const [line] = await once(createInterface(stream), "line", {
    signal: AbortSignal.timeout(WAIT_TIMEOUT_MS),
  });
  return line;
}

/** Returns every file under a folder, including hidden ones. */
export function listing(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"))
    .sort();
}

export const readPng = (...path) => PNG.sync.read(readFileSync(join(...path)));
export const redsOf = (...path) => [...readPng(...path).data].filter((_, at) => at % 4 === 0);
