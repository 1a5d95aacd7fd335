// Running other programs, the same way on Linux, macOS and Windows.

import { spawn, spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const executableSuffix = process.platform === "win32" ? ".exe" : "";

/** An expected error. Only its message is printed, without a stack trace. */
export class Failure extends Error {}

/**
 * Runs a script's work, and turns a {@link Failure} into its message and a non-zero exit.
 * @param {() => Promise<void>} work
 */
export async function main(work) {
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    console.error(`\n${error.message}`);
    process.exitCode = 1;
  }
}

/** @param {string} step */
export function announce(step) {
  console.log(`\n> ${step}`);
}

/** @typedef {{ env?: NodeJS.ProcessEnv, timeout?: number }} RunOptions */

/**
 * Runs a command in the project's root with its output shown, and returns whether it succeeded.
 * @param {string[]} command
 * @param {RunOptions} [options]
 * @returns {Promise<boolean>}
 */
export function attempt([program = "", ...args], { env, timeout } = {}) {
  return new Promise((resolve) => {
    spawn(program, args, { cwd: root, stdio: "inherit", env: { ...process.env, ...env }, timeout })
      .on("error", () => resolve(false))
      .on("exit", (code) => resolve(code === 0));
  });
}

/**
 * Like {@link attempt}, for a command that must succeed.
 * @param {string[]} command
 * @param {RunOptions} [options]
 */
export async function run(command, options) {
  if (!(await attempt(command, options))) throw new Failure(`Failed: ${command.join(" ")}`);
}

/**
 * Returns what a command prints, or undefined if it is missing or fails.
 * @param {string[]} command
 */
export function output([program = "", ...args]) {
  const { status, stdout } = spawnSync(program, args, {
    cwd: root,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Returns the full path of a program on the PATH, or undefined.
 * @param {string} name
 */
export function which(name) {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name + executableSuffix)).find(existsSync);
}

/**
 * Returns the path of the script that implements an npm package's program.
 * @param {string} packageName
 * @param {string} [program]
 */
export function packageProgram(packageName, program = packageName) {
  const folder = join(root, "node_modules", packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return join(folder, bin[program]);
}

/**
 * Returns the command that runs an npm package's program directly with Node. Windows cannot spawn
 * npm's own shims without a shell.
 * @param {string} packageName
 * @param {string} [program]
 */
export function packageCommand(packageName, program) {
  return [process.execPath, packageProgram(packageName, program)];
}

/**
 * Like `Promise.all`, but lets every task end before failing, so that no program is left running.
 * @template {readonly unknown[] | []} Tasks
 * @param {Tasks} tasks
 */
export async function together(tasks) {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}
