// Everything that is said goes through here, so that no text from a file can drive a terminal.

import { hex } from "../common/wording.ts";
import { explain } from "./problem.ts";

const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const ERASE_LINE = "\r\x1b[K";

let hasStatus = false;
let isHushed = false;

/** On one line, with anything that a terminal would act on spelled out. */
export function escaped(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return NAMED[character] ?? (code < 0x100 ? `\\x${hex(code)}` : `\\u${hex(code, 4)}`);
  });
}

/** JSON escapes only the first 32 control characters by itself. */
export function safeJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(UNSAFE, (character) =>
    character === "\n" ? character : `\\u${hex(character.charCodeAt(0), 4)}`,
  );
}

/** Writes to standard output. Text must already be escaped. */
export function print(content: string | Uint8Array): Promise<void> {
  clearStatus();
  return new Promise((resolve) => process.stdout.write(content, (error) => error || resolve()));
}

/** From now on, only failures are told. */
export function hush(): void {
  isHushed = true;
}

export function say(line: string): void {
  if (!isHushed) writeLine(line);
}

/** Says what failed, and makes the exit status tell. */
export function complain(line: string): void {
  writeLine(`pixelrelic: ${line}`);
  process.exitCode = 1;
}

export function complainOf(name: string, thrown: unknown): void {
  complain(`${name}: ${explain(thrown)}`);
}

/** A line on a terminal that the next one replaces. */
export function showStatus(line: string): void {
  if (isHushed) return;
  // A character may take two columns, and a line that wraps cannot be erased.
  let room = (process.stderr.columns || 80) - 1;
  const fitting = [...escaped(line)].filter((character) => {
    room -= character < "\u1100" ? 1 : 2;
    return room >= 0;
  });
  process.stderr.write(ERASE_LINE + fitting.join(""));
  hasStatus = true;
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write(ERASE_LINE);
  hasStatus = false;
}

function writeLine(line: string): void {
  clearStatus();
  process.stderr.write(`${escaped(line)}\n`);
}
