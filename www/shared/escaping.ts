// Escapes text from a file, so that it is safe to print on a terminal.

import { hex } from "./wording.ts";

const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
const NAMED: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Replaces line breaks, control characters and bidirectional marks with escapes such as `\x1b`. */
export function escaped(text: string): string {
  return text.replace(UNSAFE, (character) => {
    const code = character.charCodeAt(0);
    return NAMED[character] ?? (code < 0x100 ? `\\x${hex(code)}` : `\\u${hex(code, 4)}`);
  });
}

/**
 * Serializes to indented JSON that is safe for a terminal. `JSON.stringify` alone escapes only the
 * first 32 control characters.
 */
export function safeJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(UNSAFE, (character) =>
    character === "\n" ? character : `\\u${hex(character.charCodeAt(0), 4)}`,
  );
}
