// All output goes through here, so that no text from a file can send control codes to a terminal.

import { writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { escaped } from "../www/shared/escaping.ts";
import { explain } from "./problem.ts";

const STDOUT = 1;
const ERASE_LINE = "\r\x1b[K";
/** `printAll` buffers this many characters before it writes. */
const PRINTED_AT_ONCE = 64 << 10;

let hasStatus = false;
let isQuiet = false;

/** Installs the handlers for write errors on standard output and standard error. */
export function handleOutputErrors(): void {
  process.stdout.on("error", stopForOutputError);
  // Ignore a failure to write to standard error: messages are not the command's result, so the work
  // can go on without them.
  process.stderr.on("error", () => {});
}

/** Writes to standard output, or ends the command if that fails. Text must already be escaped. */
export async function print(content: string | Uint8Array): Promise<void> {
  clearStatus();
  // Standard output is a `Socket` if it is a terminal or a pipe.
  if (process.stdout instanceof Socket) {
    return new Promise((resolve) => process.stdout.write(content, (error) => error || resolve()));
  }
  // Write to a file directly, since Node's stream does not notice when only part of a write fits on
  // the disk.
  try {
    writeFileSync(STDOUT, content);
  } catch (error) {
    stopForOutputError(error);
  }
}

function stopForOutputError(error: unknown): never {
  // EPIPE is not reported, since a reader such as `head` closes the pipe when it has enough.
  if (Object(error).code !== "EPIPE") complainOf("standard output", error);
  process.exit();
}

/** Prints a long text in pieces, without holding all of it in memory. */
export async function printAll(pieces: Iterable<string>): Promise<void> {
  let text = "";
  for (const piece of pieces) {
    text += piece;
    if (text.length < PRINTED_AT_ONCE) continue;
    await print(text);
    text = "";
  }
  await print(text);
}

/** Suppresses all messages except errors, for `--quiet`. */
export function setQuiet(): void {
  isQuiet = true;
}

/** Prints a message on standard error, unless `--quiet` is on. */
export function say(line: string): void {
  if (!isQuiet) writeLine(line);
}

/** Prints an error, and sets the exit status to 1 unless the command has set another. */
export function complain(line: string): void {
  writeLine(`pixelrelic: ${line}`);
  process.exitCode ||= 1;
}

export function complainOf(name: string, thrown: unknown): void {
  complain(`${name}: ${explain(thrown)}`);
}

export function warnOf(name: string, warning: string): void {
  say(`pixelrelic: ${name}: warning: ${warning}`);
}

/** Shows a temporary status line on a terminal. The next output erases it. */
export function showStatus(line: string): void {
  if (isQuiet) return;
  // Cut the line to the terminal's width, since a line that wraps cannot be erased.
  let room = (process.stderr.columns || 80) - 1;
  const fitting = [...escaped(line)].filter((character) => {
    room -= widthOf(character);
    return room >= 0;
  });
  process.stderr.write(ERASE_LINE + fitting.join(""));
  hasStatus = true;
}

/**
 * Estimates text's width in columns: two for an East Asian character or an emoji, and none for a
 * combining accent.
 */
export function widthOf(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ud7a3\uf900-\ufaff\uff00-\uff60\u{1f300}-\u{3ffff}]/gu;
  return [...text.replace(/\p{Mn}/gu, "").replace(wide, "  ")].length;
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write(ERASE_LINE);
  hasStatus = false;
}

function writeLine(line: string): void {
  clearStatus();
  process.stderr.write(`${escaped(line)}\n`);
}
